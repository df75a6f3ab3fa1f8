/** Remembers each source's observers, so that the changes of a burst share one list of them. */
import type { Member, ParsedRule } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { membersHearing, observersOfSource, type Observer } from '../wiring/observers.js';
import type { Turn } from './turns.js';

/** The observers that a change of one source is expected to reach. */
export interface Roll {
  readonly observers: readonly Observer[];
  /**
   * The last turn at each position in the order of delivery. The next change reuses a turn that
   * goes the same way.
   */
  readonly latestTurns: Turn[];
}

/**
 * A roll, with the members and rules that it was made from. The runtime has no event for when those
 * change, so `isCurrent` compares them.
 */
interface Entry extends Roll {
  readonly members: ReadonlyArray<
    Pick<Member, 'name' | 'waiting'> & { member: Member; rules: readonly ParsedRule[] }
  >;
  readonly declared: readonly ParsedRule[];
}

function rulesOf(member: Member, source: string): readonly ParsedRule[] {
  return runtime.members.get(member)!.rulesFor(source);
}

function createEntry(source: string, members: Member[], declared: ReadonlySet<ParsedRule>): Entry {
  return {
    observers: observersOfSource(source, members),
    latestTurns: [],
    members: members.map((member) => {
      return { member, rules: rulesOf(member, source), name: member.name, waiting: member.waiting };
    }),
    declared: [...declared],
  };
}

function isCurrent(
  entry: Entry,
  source: string,
  members: readonly Member[],
  declared: ReadonlySet<ParsedRule>,
): boolean {
  if (entry.members.length !== members.length || entry.declared.length !== declared.size)
    return false;
  let index = 0;
  for (const rule of declared) if (rule !== entry.declared[index++]) return false;
  return entry.members.every(
    ({ member, rules, name, waiting }, place) =>
      member === members[place] &&
      rules === rulesOf(member, source) &&
      name === member.name &&
      waiting === member.waiting,
  );
}

export class Roster {
  /**
   * The rolls by source. They are held weakly, so they last through a burst but keep no unmounted
   * component alive.
   */
  #entries: WeakRef<Map<string, Entry>> | undefined;

  rollOf(source: string): Roll | undefined {
    const declared = runtime.rulesBySource.get(source);
    if (!declared) return undefined;
    let entries = this.#entries?.deref();
    if (!entries) this.#entries = new WeakRef((entries = new Map()));
    const members = membersHearing(source);
    const known = entries.get(source);
    if (known && isCurrent(known, source, members, declared)) return known;
    return entries.set(source, createEntry(source, members, declared)).get(source);
  }
}
