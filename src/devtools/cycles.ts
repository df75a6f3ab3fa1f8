import type { WiringRule } from './wiring.js';

type Observers = ReadonlyMap<string, ReadonlySet<string>>;

function shortestCycle(start: string, observers: Observers): string[] | undefined {
  // Iterating a map also visits what is added meanwhile, which makes this a breadth-first search.
  const cameFrom = new Map<string, string | undefined>([[start, undefined]]);
  for (const name of cameFrom.keys()) {
    for (const next of observers.get(name) ?? []) {
      if (next === start) {
        const cycle = [start];
        for (let at: string | undefined = name; at; at = cameFrom.get(at)) cycle.push(at);
        return cycle.reverse();
      }
      if (!cameFrom.has(next)) cameFrom.set(next, name);
    }
  }
  return undefined;
}

/** Cycles such as `['Ping', 'Pong', 'Ping']`: enough of them to show each name that is on one. */
export function findCycles(rules: readonly WiringRule[]): string[][] {
  const observers = new Map<string, Set<string>>();
  for (const { source, observer } of rules) {
    observers.set(source, (observers.get(source) ?? new Set<string>()).add(observer));
  }
  const cycles: string[][] = [];
  const unreported = new Set(rules.map(({ observer }) => observer));
  for (const start of unreported) {
    const cycle = shortestCycle(start, observers);
    if (!cycle) continue;
    cycles.push(cycle);
    for (const name of cycle) unreported.delete(name);
  }
  return cycles;
}
