/** The half of a link that posts the names which the other end has asked for. */
import type { Change, Listener, Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { chainOf } from './chain.js';
import { checkCloneable, postContent } from './cloning.js';
import { createDelta, prune, type Delta } from './delta.js';
import { FORMAT, type Post } from './messages.js';
import { arrivalOf } from './open-links.js';
import type { Problems } from './problems.js';

/** A relay adds no depth to a chain, so the loop guard would never end a ring of them. */
const MAX_RELAYS = 16;

export interface Sender {
  readonly listener: Listener;
  /** Sends the state of `names`, and then their changes, on behalf of the far link `id`. */
  serve(id: string, names: readonly string[]): void;
  dismiss(id: string): void;
  /** Posts each name's count of changes, now and after every change to come. */
  startCounting(): void;
  readonly isServing: (name: string) => boolean;
}

export function createSender(
  post: Post,
  problems: Problems,
  hasArrived: (name: string) => boolean,
): Sender {
  const requests = new Map<string, readonly string[]>();
  /** For each name that is asked for, the slice that the other end has a clone of. */
  const sent = new Map<string, Slice>();
  /** How many changes of each name were posted since its state. */
  const counts = new Map<string, number>();
  let postsCounts = false;

  function sendCount(name: string): void {
    post(['strux', FORMAT, 'count', name, counts.get(name) ?? 0]);
  }

  function sendForget(name: string): void {
    sent.set(name, {});
    counts.delete(name);
    post(['strux', FORMAT, 'forget', name]);
  }

  /** Each value travels alone, so that one which the other end cannot read costs no other. */
  function sendState(name: string): void {
    const slice = runtime.getSlice(name);
    if (!slice) return sendForget(name);
    const failures = new Map<string, unknown>();
    sent.set(name, slice);
    counts.delete(name);
    post(['strux', FORMAT, 'state', name, Object.keys(slice)]);
    for (const [key, value] of Object.entries(slice)) {
      try {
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
      (delta.details ??= {}).chain = chainOf(change, (name) => sent.has(name) || hasArrived(name));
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

  return {
    listener(event) {
      if (event[0] === 'change') sendChange(event[1]);
      else if (event[0] === 'forget' && sent.has(event[1])) sendForget(event[1]);
    },
    serve(id, names) {
      // Ends that start together each hear of the other twice: by its hello and by its welcome.
      if (requests.has(id) || !names.length) return;
      requests.set(id, names);
      for (const name of names) sendState(name);
    },
    startCounting() {
      postsCounts = true;
      for (const name of sent.keys()) sendCount(name);
    },
    isServing: (name) => sent.has(name),
    dismiss(id) {
      requests.delete(id);
      const wanted = new Set([...requests.values()].flat());
      for (const name of sent.keys()) if (!wanted.has(name)) sent.delete(name);
    },
  };
}
