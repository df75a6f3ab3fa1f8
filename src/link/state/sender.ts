/** The half of a link that posts the names which the other end has asked for. */
import { causes } from '../../core/page/causes.js';
import type { Change, Message as Sent, RuntimeEvent, Slice } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import type { Context } from '../context.js';
import { FORMAT, type Message } from '../format/messages.js';
import { checkCloneable, postContent, postPayload } from '../format/posting.js';
import { chainOf, routeOf } from '../format/route.js';
import { openLinks } from '../registry/link-index.js';
import { arrivalOf } from '../registry/open-links.js';
import { createDelta, prune, type Delta } from './delta.js';

interface Served {
  /** The slice that the other end has a clone of. The next change is posted as a difference from it. */
  slice: Slice;
  /** How many changes were posted since the name's state, forget or clear. */
  changes: number;
}

export function createSender({ post, problems, isLinked }: Context) {
  const wantedById = new Map<string, readonly string[]>();
  /** Has an entry for each name that the other end has asked for. */
  const served = new Map<string, Served>();
  let postsCounts = false;
  /** True if the next `'forget'` event only completes a clear that has already been posted. */
  let isClearing = false;

  function sendForget(name: string): void {
    served.set(name, { slice: {}, changes: 0 });
    post(['strux', FORMAT, 'forget', name]);
  }

  /** Posts each value in a message of its own, so that an unreadable value costs no other key. */
  function sendState(name: string): void {
    const slice = runtime.getSlice(name);
    if (!slice) return sendForget(name);
    const failures = new Map<string, unknown>();
    served.set(name, { slice, changes: 0 });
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
    const message: Message = ['strux', FORMAT, 'change', name, values];
    if (details) message[5] = details;
    postContent(post, message);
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
    const held = served.get(source);
    if (!held || change.catchUp) return;
    const arrival = arrivalOf(source, state);
    if (problems.detectRing(source, arrival?.relays)) return;

    const delta = createDelta(held.slice, state, change.previous);
    if (arrival) (delta.details ??= {}).relays = arrival.relays + 1;
    if (change.cause) (delta.details ??= {}).chain = chainOf(change, isLinked);
    try {
      postDelta(source, delta);
    } catch {
      prune(delta, (key, value) => canClone(source, key, value));
      postDelta(source, delta);
    }
    held.slice = state;
    held.changes++;
    if (postsCounts) post(['strux', FORMAT, 'count', source, held.changes]);
  }

  function sendEvent({ source, key, payload, cause, request, stopped }: Sent): void {
    if (request || stopped || !served.has(source)) return;
    const { relays } = openLinks();
    if (problems.detectRing(source, relays)) return;
    const route = routeOf(source, cause, relays, isLinked);
    const message: Message = ['strux', FORMAT, 'event', source, key, payload];
    if (route) message[6] = route;
    try {
      postPayload(post, message);
    } catch (error) {
      problems.uncloneablePayload(source, key, error);
    }
  }

  /** Posts a clear as a `forget` with an extra item, so that Strux 2.0.0 at least forgets the name. */
  function sendClear(name: string, keepsSaved: boolean): void {
    if (!served.has(name)) return;
    const { relays } = openLinks();
    if (problems.detectRing(name, relays)) return;
    served.set(name, { slice: {}, changes: 0 });
    const route = routeOf(name, causes.current(), relays, isLinked);
    const clearing = { clear: true, ...(keepsSaved && { keepsSaved }), ...route };
    post(['strux', FORMAT, 'forget', name, clearing]);
  }

  return {
    listener: (event: RuntimeEvent): void => {
      switch (event[0]) {
        case 'change':
          isClearing = !!event[1].isClear;
          return isClearing ? undefined : sendChange(event[1]);
        case 'message':
          return sendEvent(event[1]);
        case 'clear':
          return sendClear(event[1], event[2]);
        case 'forget':
          if (!isClearing && served.has(event[1])) sendForget(event[1]);
          isClearing = false;
      }
    },
    /** Sends the state of `names`, and then their changes, for the link `id` at the other end. */
    serve(id: string, names: readonly string[]): void {
      // Serve each id once. Ends that start together hear of each other twice, by hello and by welcome.
      if (wantedById.has(id) || !names.length) return;
      wantedById.set(id, names);
      for (const name of names) sendState(name);
    },
    /** Posts each name's count of changes, now and after every change to come. */
    startCounting(): void {
      postsCounts = true;
      for (const [name, { changes }] of served) post(['strux', FORMAT, 'count', name, changes]);
    },
    isServing: (name: string): boolean => served.has(name),
    dismiss(id: string): void {
      wantedById.delete(id);
      const wanted = new Set([...wantedById.values()].flat());
      for (const name of served.keys()) if (!wanted.has(name)) served.delete(name);
    },
  };
}
