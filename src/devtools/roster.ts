/** Remembers each source's observers, since finding them costs far more than most changes do. */
import type { Member, Rule } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { findObservers, type Observer } from './observers.js';
import type { Turn } from './turns.js';

export interface Roll {
  readonly observers: readonly Observer[];
  /** For each place in the order of delivery, the last turn that was taken there. */
  readonly latestTurns: Turn[];
}

/** A roll with what it was worked out from. The runtime has no event for a change in that. */
interface Entry extends Roll {
  readonly members: ReadonlyArray<
    Pick<Member, 'name' | 'waiting'> & { member: Member; rules: readonly Rule[] }
  >;
  readonly declared: readonly Rule[];
}

function createEntry(source: string, declared: ReadonlySet<Rule>): Entry {
  const members = Array.from(runtime.members, ([member, { rules }]) => {
    return { member, rules, name: member.name, waiting: member.waiting };
  });
  return { observers: findObservers(source), latestTurns: [], members, declared: [...declared] };
}

function isCurrent(entry: Entry, declared: ReadonlySet<Rule>): boolean {
  const { members } = runtime;
  if (entry.members.length !== members.size || entry.declared.length !== declared.size)
    return false;
  let index = 0;
  for (const rule of declared) if (rule !== entry.declared[index++]) return false;
  index = 0;
  for (const [member, { rules }] of members) {
    const known = entry.members[index++]!;
    if (known.member !== member || known.rules !== rules) return false;
    if (known.name !== member.name || known.waiting !== member.waiting) return false;
  }
  return true;
}

export class Roster {
  /** Held weakly: it lasts through a burst, and keeps no instance alive that has left since. */
  #entries: WeakRef<Map<string, Entry>> | undefined;

  rollOf(source: string): Roll | undefined {
    const declared = runtime.rulesBySource.get(source);
    if (!declared) return undefined;
    let entries = this.#entries?.deref();
    if (!entries) this.#entries = new WeakRef((entries = new Map()));
    const known = entries.get(source);
    if (known && isCurrent(known, declared)) return known;
    return entries.set(source, createEntry(source, declared)).get(source);
  }
}
