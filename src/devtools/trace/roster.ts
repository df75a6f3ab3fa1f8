/** Remembers each source's observers, so that the changes of a burst share one list of them. */
import type { Member, ParsedRule } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import {
  membersHearing,
  observerName,
  observersOfSource,
  type Observer,
} from '../wiring/observers.js';
import type { Outcome } from './outcomes.js';

/** One member's turn in a delivery: the rules that the engine checked, and the outcome of each. */
export interface Turn extends Observer {
  readonly member: Member;
  readonly outcomes: readonly Outcome[];
  /** Whether the member's handler was due to be called. */
  readonly hasDiff: boolean;
}

/** The observers that a change of one source is expected to reach. Live observers come first. */
export interface Roll {
  readonly observers: readonly Observer[];
  /** The last turn at each place in the order of delivery, for the next change to reuse. */
  readonly latestTurns: Turn[];
  /** The source's declared rules when the roll was made. */
  readonly declared: readonly ParsedRule[];
}

/** The runtime has no event for when members or rules change, so this compares both with the roll. */
function isCurrent(roll: Roll, source: string, members: readonly Member[]): boolean {
  const declared = runtime.rulesBySource.get(source)!;
  if (roll.observers[members.length]?.member || roll.declared.length !== declared.size)
    return false;
  let index = 0;
  for (const rule of declared) if (rule !== roll.declared[index++]) return false;
  return members.every((member, place) => {
    const listed = roll.observers[place];
    return (
      listed?.member === member &&
      listed.rules === runtime.members.get(member)!.rulesFor(source) &&
      listed.name === observerName(member) &&
      listed.isWaiting === member.waiting
    );
  });
}

export class Roster {
  /** The rolls by source. Held weakly, they last through a burst but keep no component alive. */
  #rolls: WeakRef<Map<string, Roll>> | undefined;

  rollOf(source: string): Roll | undefined {
    const declared = runtime.rulesBySource.get(source);
    if (!declared) return undefined;
    let rolls = this.#rolls?.deref();
    if (!rolls) this.#rolls = new WeakRef((rolls = new Map()));
    const members = membersHearing(source);
    const known = rolls.get(source);
    if (known && isCurrent(known, source, members)) return known;
    const observers = observersOfSource(source, members);
    return rolls.set(source, { observers, latestTurns: [], declared: [...declared] }).get(source);
  }
}
