/** Instances take what belongs to their name at the write, so that every handler finds them in step. */
import { wrapThrown } from '../errors.js';
import type { Member } from '../protocol.js';
import { report } from './listeners.js';
import type { Engine } from './state.js';

export function syncAll(engine: Engine, instances: Iterable<Member>): void {
  // A copy, since one that renders at once may join again.
  for (const instance of Array.from(instances)) {
    try {
      instance.sync?.();
    } catch (error) {
      report(engine, wrapThrown(`Setting ${instance.name}'s state`, error));
    }
  }
}

export function hasSharers({ sharers }: Engine, name: string): boolean {
  return sharers.size > 0 && sharers.has(name);
}

export function tellSharers(engine: Engine, name: string): void {
  if (hasSharers(engine, name)) syncAll(engine, engine.sharers.get(name)!);
}
