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

export function sharersOf(
  { sharers, keepers, instances }: Engine,
  name: string,
): Set<Member> | undefined {
  if (keepers.size && keepers.has(name)) return instances.get(name);
  return sharers.size ? sharers.get(name) : undefined;
}

export function tellSharers(engine: Engine, name: string): void {
  const sharers = sharersOf(engine, name);
  if (sharers) syncAll(engine, sharers);
}
