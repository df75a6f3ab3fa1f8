/** The half of a link that posts the names which the other end has asked for. */
import { causes } from '../../core/page/causes.js';
import type { Change, Listener, Message, Slice } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { FORMAT, type Post } from '../format/messages.js';
import { checkCloneable, postContent, postPayload } from '../format/posting.js';
import { chainOf, currentRelays, MAX_RELAYS, routeOf } from '../format/route.js';
import type { Problems } from '../problems.js';
import { arrivalOf } from '../registry/open-links.js';
import { createDelta, prune, type Delta } from './delta.js';

export interface Sender {
  readonly listener: Listener;
  /** Sends the state of `names`, and then their changes, for the link `id` at the other end. */
  serve(id: string, names: readonly string[]): void;
  dismiss(id: string): void;
  /** Posts each name's count of changes, now and after every change to come. */
  startCounting(): void;
  readonly isServing: (name: string) => boolean;
  /** Whether a name crosses this link, so that a chain of causes may name it at the other end. */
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
  /** How many changes of each name were posted since its state, forget or clear. */
  const counts = new Map<string, number>();
  let postsCounts = false;
  /** True if the next `'forget'` event only completes a clear that has already been posted. */
  let isClearing = false;

  const isLinked = (name: string): boolean => sent.has(name) || hasArrived(name);

  function sendCount(name: string): void {
    post(['strux', FORMAT, 'count', name, counts.get(name) ?? 0]);
  }

  /** Makes `slice` the base for the name's next change, and restarts the name's count of changes. */
  function startFrom(name: string, slice: Slice): void {
    sent.set(name, slice);
    counts.delete(name);
  }

  function sendForget(name: string): void {
    startFrom(name, {});
    post(['strux', FORMAT, 'forget', name]);
  }

  /** Posts each value in a message of its own, so that an unreadable value costs no other key. */
  function sendState(name: string): void {
    const slice = runtime.getSlice(name);
    if (!slice) return sendForget(name);
    const failures = new Map<string, unknown>();
    startFrom(name, slice);
    post(['strux', FORMAT, 'state', name, Object.keys(slice)]);
    for (const [key, value] of Object.entries(slice)) {
      try {
        postContent(post, ['strux', FORMAT, 'value', name, key, [value]]);
      } catch (error) {
        post(['strux', FORMAT, 'value', name, key, []]);
        failures.set(key, error);
      }
    }
    // Report last: an error listener may publish, and no change may come between the values.
    for (const [key, error] of failures) problems.uncloneable(name, key, error);
  }

  function postDelta(name: string, { values, details }: Delta): void {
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
    counts.set(source, (counts.get(source) ?? 0) + 1);
    if (postsCounts) sendCount(source);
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

  /** Posts a clear as a `forget` with an extra item, so that Strux 2.0.0 at least forgets the name. */
  function sendClear(name: string, keepsSaved: boolean): void {
    if (!sent.has(name)) return;
    const relays = currentRelays();
    if (relays && relays >= MAX_RELAYS) return problems.ring(name);
    startFrom(name, {});
    const route = routeOf(name, causes.current(), relays, isLinked);
    post([
      'strux',
      FORMAT,
      'forget',
      name,
      { clear: true, ...(keepsSaved && { keepsSaved }), ...route },
    ]);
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
          return sendClear(event[1], event[2]);
        case 'forget':
          if (!isClearing && sent.has(event[1])) sendForget(event[1]);
          isClearing = false;
      }
    },
    isLinked,
    serve(id, names) {
      // Serve each id once. Ends that start together hear of each other twice, by hello and by welcome.
      if (wantedById.has(id) || !names.length) return;
      wantedById.set(id, names);
      for (const name of names) sendState(name);
    },
    startCounting() {
      postsCounts = true;
      for (const name of sent.keys()) sendCount(name);
    },
    isServing: (name) => sent.has(name),
    dismiss(id) {
      wantedById.delete(id);
      const wanted = new Set([...wantedById.values()].flat());
      for (const name of sent.keys()) if (!wanted.has(name)) sent.delete(name);
    },
  };
}
