/** Logging out: a name's instances, slice and observers all return to where they began. */
import type { Intent, Slice } from '../protocol.js';
import { withCause } from './cause.js';
import { QueuedChange } from './change.js';
import { deliver } from './delivery.js';
import { dropSlice, queueJob } from './forget.js';
import { notify } from './listeners.js';
import { clearMemories, clearUnwiredMemories, noteClears } from './memory.js';
import { tellSubscribers } from './mirror.js';
import { tellRenderers, withhold } from './renderers.js';
import { syncAll } from './sharers.js';
import type { Engine } from './state.js';

interface Clearing {
  readonly keepsSaved: boolean;
  readonly via?: Intent['via'];
}

/** Drops the slice, and queues that as a change. Returns what tells those who do not wait for it. */
function dropAsChange(
  engine: Engine,
  source: string,
  previous: Slice,
  count: number,
  via: Intent['via'],
) {
  const { store, queue } = engine;
  const audience = engine.audiences.everyone(source) ?? [];
  dropSlice(engine, source);
  const facts = {
    source,
    state: {},
    previous,
    hasSeveralInstances: false,
    catchUp: undefined,
    isClear: true,
    intent: { via },
  };
  const change = new QueuedChange(facts, engine.current.cause, store, store.pin());
  if (change.stopped) {
    engine.lagging.add(source);
    withhold(engine, change, previous, audience);
  }
  queue.push(() => {
    deliver(engine, change, audience);
    store.unpin();
    // One that has left by now hears of it when it returns.
    const present = audience.filter(({ member }) => engine.members.has(member));
    clearMemories(engine, present);
    for (const { member } of present) noteClears(engine, member, source, count);
    clearUnwiredMemories(engine, source);
    withCause(engine, change, () => notify(engine, ['forget', source]));
  });
  return { change, audience };
}

export function clear(engine: Engine, name: string, { keepsSaved, via }: Clearing): void {
  for (const keeper of Array.from(engine.keepers.get(name) ?? [])) keeper.onClear(keepsSaved);
  const count = (engine.clearCounts.get(name) ?? 0) + 1;
  engine.clearCounts.set(name, count);
  queueJob(engine, () => notify(engine, ['clear', name, keepsSaved]));
  const slice = engine.store.get(name);
  const dropped = slice && dropAsChange(engine, name, slice, count, via);
  engine.queue.drain(() =>
    withCause(engine, dropped?.change ?? engine.current.cause, () => {
      const absent = [...(engine.absentees.get(name) ?? [])].flatMap((weak) => weak.deref() ?? []);
      syncAll(engine, [...(engine.instances.get(name) ?? []), ...absent]);
      if (!dropped) return;
      tellRenderers(engine, dropped.audience);
      tellSubscribers(engine);
    }),
  );
}
