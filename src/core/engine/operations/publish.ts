/** Writes a change to the store, and queues its delivery. */
import type { PublishDetails, Slice } from '../../protocol/index.js';
import { getOwn, setOwn } from '../../util/objects.js';
import { notifyAtWrite, sharersOf, stopWithholding, withhold } from '../delivery/at-write.js';
import { currentCause, withCause } from '../delivery/cause.js';
import { QueuedChange } from '../delivery/change.js';
import { deliver } from '../delivery/delivery.js';
import { isPauseDue } from '../delivery/loop-guard.js';
import { notifySubscribers } from '../delivery/redux.js';
import { checkersOf, hasListeners } from '../delivery/report.js';
import type { Engine } from '../state.js';

/**
 * The old values that rules see. Say the slice has `count: 3`, and a cart mounts again and sets
 * `count: 0`. That is no change for the cart, so the rules get the slice's old value in place of the cart's.
 */
function correctOldValues(state: Slice, own: Slice, stored: Slice, details: PublishDetails): Slice {
  let corrected: Record<string, unknown> | undefined;
  for (const key of Object.keys(state)) {
    const now = state[key];
    const isNewsToStore = Object.hasOwn(stored, key) && now !== stored[key];
    if (isNewsToStore && now === getOwn(own, key) && details.names(key)) {
      corrected = setOwn(corrected ?? { ...own }, key, stored[key]);
    }
  }
  return corrected ?? own;
}

export function publish(
  engine: Engine,
  source: string,
  state: Slice,
  ownPrevious: Slice,
  details?: PublishDetails,
): void {
  const { store, subscriptions, intoOrder, lagging, mirror, queue } = engine;
  const checkers = checkersOf(engine, source);
  if (checkers) for (const checker of checkers) checker.checkState(state, store.get(source));
  mirror.willWrite?.(source, state);
  if (intoOrder.has(source))
    intoOrder.noteWrite(source, state, store.get(source), store.nextVersion);
  const withheld = stopWithholding(engine, source);
  const isWatched =
    mirror.subscribers > 0 || hasListeners(engine) || !!(checkers ?? sharersOf(engine, source));
  // Most components publish state that nobody hears. Such a write can cause no other change, so the
  // loop guard need not count it.
  if (!isWatched && !subscriptions.has(source)) return store.write(source, state);

  const stored = store.get(source);
  const hasSeveralInstances = (engine.instances.get(source)?.size ?? 0) > 1;
  const previous =
    details && stored && stored !== ownPrevious && !hasSeveralInstances
      ? correctOldValues(state, ownPrevious, stored, details)
      : ownPrevious;
  const facts = { source, state, previous, stored, hasSeveralInstances, details };
  const recipients = lagging.delete(source)
    ? subscriptions.everyone(source)
    : subscriptions.concerned(source, facts);

  store.write(source, state);
  if (!isWatched && !recipients) return;

  const change = new QueuedChange(facts, currentCause(engine), store);
  const isPaused = isPauseDue(change);
  const isHeldBack = change.stopped || isPaused;
  if (change.stopped) lagging.add(source);
  if (isHeldBack) withhold(engine, change, withheld ? withheld.slice : stored, recipients);
  // Queue the delivery first, since what the store's subscribers publish has to come after it.
  queue.push(() => deliver(engine, change, recipients ?? []));
  const tell = (): void =>
    withCause(engine, change, () => {
      if (!isHeldBack) notifyAtWrite(engine, source, recipients);
      notifySubscribers(engine);
    });
  if (isPaused) queue.drainLater(tell);
  else queue.drain(tell);
}
