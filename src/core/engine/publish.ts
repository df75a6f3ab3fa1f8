/** A change's way into the store and the queue. */
import { getOwn, setOwn } from '../own.js';
import type { Intent, Slice } from '../protocol.js';
import { withCause } from './cause.js';
import { QueuedChange } from './change.js';
import { deliver } from './delivery.js';
import { isPauseDue } from './loop-guard.js';
import { tellSubscribers } from './mirror.js';
import { stopWithholding, tellRenderers, withhold } from './renderers.js';
import { sharersOf, tellSharers } from './sharers.js';
import type { Engine } from './state.js';

/**
 * The old values for the rules. A key that was set on purpose, and is news only to the store, takes
 * the store's: a cart that mounts again and sets `count: 0` is heard while the slice says 3.
 */
function correctOldValues(state: Slice, own: Slice, stored: Slice, intent: Intent): Slice {
  let corrected: Record<string, unknown> | undefined;
  for (const key of Object.keys(state)) {
    const now = state[key];
    const isNewsToStore = Object.hasOwn(stored, key) && now !== stored[key];
    if (isNewsToStore && now === getOwn(own, key) && intent.names(key)) {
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
  intent?: Intent,
): void {
  const { store, audiences, intoOrder, lagging, mirror, queue } = engine;
  mirror.willWrite?.(source, state);
  if (intoOrder.has(source))
    intoOrder.noteWrite(source, state, store.get(source), store.nextVersion);
  const withheld = stopWithholding(engine, source);
  const isHeard =
    mirror.subscribers > 0 || engine.listeners.size > 0 || !!sharersOf(engine, source);
  // Most components publish state that nobody watches. Such a change can cause no other, so it
  // needs no place in a chain.
  if (!isHeard && !audiences.has(source)) return store.write(source, state);

  const stored = store.get(source);
  const hasSeveralInstances = (engine.instances.get(source)?.size ?? 0) > 1;
  const previous =
    intent && stored && stored !== ownPrevious && !hasSeveralInstances
      ? correctOldValues(state, ownPrevious, stored, intent)
      : ownPrevious;
  const facts = {
    source,
    state,
    previous,
    stored,
    hasSeveralInstances,
    catchUp: undefined,
    intent,
  };
  const audience = lagging.delete(source)
    ? audiences.everyone(source)
    : audiences.concerned(source, facts);

  store.write(source, state);
  if (!isHeard && !audience) return;

  const change = new QueuedChange(facts, engine.current.cause, store, store.pin());
  const isPaused = isPauseDue(change);
  if (change.stopped) lagging.add(source);
  if (change.stopped || isPaused)
    withhold(engine, change, withheld ? withheld.slice : stored, audience);
  // Queued before store subscribers run, since what they publish has to come after it.
  queue.push(() => {
    deliver(engine, change, audience ?? []);
    store.unpin();
  });
  const tell = (): void =>
    withCause(engine, change, () => {
      if (!change.stopped && !isPaused) {
        tellSharers(engine, source);
        tellRenderers(engine, audience);
      }
      tellSubscribers(engine);
    });
  if (isPaused) queue.drainLater(tell);
  else queue.drain(tell);
}
