import { groupBy } from '../collections.js';
import type { WiringRule } from '../wiring/wiring.js';

/** For each name, those that are one step away in one direction. */
type Steps = ReadonlyMap<string, readonly string[]>;

function stepsOf(rules: readonly WiringRule[]): { forwards: Steps; backwards: Steps } {
  const steps = (from: 'source' | 'observer', to: 'source' | 'observer'): Steps => {
    const groups = [...groupBy(rules, (rule) => rule[from])];
    return new Map(groups.map(([name, own]) => [name, [...new Set(own.map((rule) => rule[to]))]]));
  };
  return { forwards: steps('source', 'observer'), backwards: steps('observer', 'source') };
}

/** Depth first, without recursion: a chain of names can be longer than the stack is deep. */
function* finishingOrder(start: string, steps: Steps, visited: Set<string>): Iterable<string> {
  if (visited.has(start)) return;
  visited.add(start);
  const path = [{ name: start, taken: 0 }];
  while (path.length) {
    const last = path.at(-1)!;
    const next = steps.get(last.name)?.[last.taken++];
    if (next === undefined) {
      yield path.pop()!.name;
    } else if (!visited.has(next)) {
      visited.add(next);
      path.push({ name: next, taken: 0 });
    }
  }
}

/** The rules whose ends can reach each other, by Kosaraju's strongly connected components. */
function rulesOnCycles(rules: readonly WiringRule[]): WiringRule[] {
  const { forwards, backwards } = stepsOf(rules);
  const visited = new Set<string>();
  const order = [...forwards.keys()].flatMap((name) => [
    ...finishingOrder(name, forwards, visited),
  ]);
  visited.clear();
  const leaders = new Map<string, string>();
  for (const leader of order.reverse()) {
    for (const name of finishingOrder(leader, backwards, visited)) leaders.set(name, leader);
  }
  return rules.filter(({ source, observer }) => leaders.get(source) === leaders.get(observer));
}

/** A breadth-first search in one direction. */
class Search {
  readonly #steps: Steps;
  readonly #cameFrom = new Map<string, string | undefined>();
  #frontier: string[] = [];
  /** How many steps the next `advance` has to try. */
  cost = 0;

  constructor(start: string, steps: Steps) {
    this.#steps = steps;
    this.#reach(start, undefined);
  }

  /** Goes one step further. If the search meets `other`, returns the path through both searches. */
  advance(other: Search): string[] | undefined {
    const frontier = this.#frontier;
    this.#frontier = [];
    this.cost = 0;
    for (const name of frontier) {
      for (const next of this.#steps.get(name)!) {
        if (other.#cameFrom.has(next))
          return this.#wayBack(name).reverse().concat(other.#wayBack(next));
        if (!this.#cameFrom.has(next)) this.#reach(next, name);
      }
    }
    return undefined;
  }

  #reach(name: string, from: string | undefined): void {
    this.#cameFrom.set(name, from);
    this.#frontier.push(name);
    this.cost += this.#steps.get(name)!.length;
  }

  #wayBack(name: string): string[] {
    const way: string[] = [];
    for (let at: string | undefined = name; at; at = this.#cameFrom.get(at)) way.push(at);
    return way;
  }
}

/**
 * `start` must be on a cycle. Searching from both ends, the cheaper one first, keeps the search
 * for one row of a table from visiting every other row.
 */
function shortestCycle(start: string, forwards: Steps, backwards: Steps): string[] {
  const [ahead, behind] = [new Search(start, forwards), new Search(start, backwards)];
  let cycle: string[] | undefined;
  while (!cycle) {
    cycle = ahead.cost <= behind.cost ? ahead.advance(behind) : behind.advance(ahead)?.reverse();
  }
  return cycle;
}

/** Cycles such as `['Ping', 'Pong', 'Ping']`: enough of them to show each name that is on any cycle. */
export function findCycles(rules: readonly WiringRule[]): string[][] {
  const { forwards, backwards } = stepsOf(rulesOnCycles(rules));
  const cycles: string[][] = [];
  const unreported = new Set(backwards.keys());
  for (const start of unreported) {
    const cycle = shortestCycle(start, forwards, backwards);
    cycles.push(cycle);
    for (const name of cycle) unreported.delete(name);
  }
  return cycles;
}
