/** The half of a link that posts the names which the other end has asked for. */
import type { Change, Listener, Message, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { chainOf } from './chain.js';
import { checkCloneable, postContent } from './cloning.js';
import { createDelta, prune, type Delta } from './delta.js';
import { FORMAT, type Post } from './messages.js';
import { checkNesting, checkNestingOfEach } from './nesting.js';
import { arrivalOf } from './open-links.js';
import { postPayload } from './payload.js';
import type { Problems } from './problems.js';
import { currentRelays, MAX_RELAYS, routeOf } from './route.js';

export interface Sender {
  readonly listener: Listener;
  /** Sends the state of `names`, and then their changes, on behalf of the far link `id`. */
  serve(id: string, names: readonly string[]): void;
  dismiss(id: string): void;
  readonly isServing: (name: string) => boolean;
  /** Whether the other end may hear of a name as a cause. */
  readonly isLinked: (name: string) => boolean;
}

export function createSender(
  post: Post,
  problems: Problems,
  hasArrived: (name: string) => boolean,
): Sender {
  const wantedById = new Map<string, readonly string[]>();
  /** For each name that is asked for, the slice that the other end has a clone of. */
  const sent = new Map<string, Slice>();
  /** Whether the next `'forget'` is only the end of a clear, which has been posted. */
  let isClearing = false;

  const isLinked = (name: string): boolean => sent.has(name) || hasArrived(name);

  function sendForget(name: string): void {
    sent.set(name, {});
    post(['strux', FORMAT, 'forget', name]);
  }

  /** Each value travels alone, so that one which the other end cannot read costs no other. */
  function sendState(name: string): void {
    const slice = runtime.getSlice(name);
    if (!slice) return sendForget(name);
    const failures = new Map<string, unknown>();
    sent.set(name, slice);
    post(['strux', FORMAT, 'state', name, Object.keys(slice)]);
    for (const [key, value] of Object.entries(slice)) {
      try {
        checkNesting(value);
        postContent(post, ['strux', FORMAT, 'value', name, key, [value]]);
      } catch (error) {
        post(['strux', FORMAT, 'value', name, key, []]);
        failures.set(key, error);
      }
    }
    // Only now, since an error listener may publish, and nothing may come between the values.
    for (const [key, error] of failures) problems.uncloneable(name, key, error);
  }

  function postDelta(name: string, { values, details }: Delta): void {
    checkNestingOfEach(values);
    if (details?.before) checkNestingOfEach(details.before);
    postContent(
      post,
      details
        ? ['strux', FORMAT, 'change', name, values, details]
        : ['strux', FORMAT, 'change', name, values],
    );
  }

  function canClone(name: string, key: string, value: unknown): boolean {
    try {
      checkCloneable(value);
      return true;
    } catch (error) {
      problems.uncloneable(name, key, error);
      return false;
    }
  }

  function sendChange(change: Change): void {
    const { source, state } = change;
    const held = sent.get(source);
    if (!held || change.catchUp) return;
    const arrival = arrivalOf(source, state);
    if (arrival && arrival.relays >= MAX_RELAYS) return problems.ring(source);

    const delta = createDelta(held, state, change.previous);
    if (arrival) (delta.details ??= {}).relays = arrival.relays + 1;
    if (change.cause) {
      (delta.details ??= {}).chain = chainOf(change, isLinked);
    }
    try {
      postDelta(source, delta);
    } catch {
      prune(delta, (key, value) => canClone(source, key, value));
      postDelta(source, delta);
    }
    sent.set(source, state);
  }

  function sendEvent({ source, key, payload, cause, request, stopped }: Message): void {
    if (request || stopped || !sent.has(source)) return;
    const relays = currentRelays();
    if (relays && relays >= MAX_RELAYS) return problems.ring(source);
    const route = routeOf(source, cause, relays, isLinked);
    try {
      postPayload(
        post,
        route
          ? ['strux', FORMAT, 'event', source, key, payload, route]
          : ['strux', FORMAT, 'event', source, key, payload],
      );
    } catch (error) {
      problems.uncloneablePayload(source, key, error);
    }
  }

  /** It travels as a `forget`, which is what an end that knows no clears makes of it. */
  function sendClear(name: string): void {
    if (!sent.has(name)) return;
    const relays = currentRelays();
    if (relays && relays >= MAX_RELAYS) return problems.ring(name);
    sent.set(name, {});
    const route = routeOf(name, runtime.current.cause, relays, isLinked);
    post(['strux', FORMAT, 'forget', name, { clear: true, ...route }]);
  }

  return {
    listener(event) {
      switch (event[0]) {
        case 'change':
          isClearing = !!event[1].isClear;
          return isClearing ? undefined : sendChange(event[1]);
        case 'message':
          return sendEvent(event[1]);
        case 'clear':
          return sendClear(event[1]);
        case 'forget':
          if (!isClearing && sent.has(event[1])) sendForget(event[1]);
          isClearing = false;
      }
    },
    isLinked,
    serve(id, names) {
      // Ends that start together each hear of the other twice: by its hello and by its welcome.
      if (wantedById.has(id) || !names.length) return;
      wantedById.set(id, names);
      for (const name of names) sendState(name);
    },
    isServing: (name) => sent.has(name),
    dismiss(id) {
      wantedById.delete(id);
      const wanted = new Set([...wantedById.values()].flat());
      for (const name of sent.keys()) if (!wanted.has(name)) sent.delete(name);
    },
  };
}
