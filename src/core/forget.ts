import { checkName } from './checks.js';
import { runtime } from './runtime.js';
import type { SourceName } from './types.js';

/** Present observers start over with a dropped slice. Absent ones keep what they left with. */
function tellObservers(name: string): void {
  if (!runtime.rulesBySource.has(name)) return;
  for (const [member, { rules }] of runtime.members) {
    const affected = rules.filter((rule) => rule.source === name);
    for (const { id } of affected) runtime.current.memories.get(member)?.delete(id);
    if (affected.length) member.onForget?.(name);
  }
}

/**
 * Drops a slice from the store, and runs no rule. A slice otherwise outlives its component.
 *
 * @throws {TypeError} If the name is empty or no string.
 * @example
 * forget('Session');
 */
export function forget(name: SourceName): void {
  checkName("forget's name", name);
  if (!Object.hasOwn(runtime.store.getState(), name)) return;
  const { [name]: _slice, ...appState } = runtime.store.getState();
  runtime.queue.push(() => {
    tellObservers(name);
    runtime.emit('forget', name);
  });
  runtime.drain(() => runtime.store.dispatch({ type: 'strux', appState }));
}
