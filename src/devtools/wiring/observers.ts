/** Reads from the runtime who has which rules, whether or not they are on the page. */
import { nameOf } from '../../core/names.js';
import type { ComponentClass, Member, Owner, Rule } from '../../core/protocol.js';
import { runtime } from '../../core/runtime.js';
import { groupBy } from '../group-by.js';

/** An observer with its rules. It has no `member` while nothing on the page stands for it. */
export interface Observer {
  readonly name: string;
  readonly member: Member | undefined;
  readonly rules: readonly Rule[];
  /** Whether its member was `waiting` when it was listed for one source. */
  readonly isWaiting?: boolean | undefined;
}

export function observerName(member: Member): string {
  if (member.name !== undefined) return member.name;
  if (member.onForget) return '(useStruxValue)';
  return member.follow ? '(select)' : '(unnamed)';
}

export function lacksHandler({ instance }: Member): boolean {
  return !!instance && instance.componentTakesState == null;
}

/** It has state and no handler, so only rules with `into` apply to it. */
export function isStateHook({ handler, instance }: Member): boolean {
  return !handler && !instance;
}

/** A class and its ancestors, the class first. */
export function ancestryOf(type: ComponentClass | undefined): ComponentClass[] {
  const ancestry: ComponentClass[] = [];
  for (; typeof type === 'function'; type = Object.getPrototypeOf(type)) ancestry.push(type);
  return ancestry;
}

function isClass(owner: Owner): owner is ComponentClass {
  return typeof owner === 'function';
}

function isMember(owner: Owner): owner is Member {
  return typeof owner === 'object';
}

/** `persist` has rules of its own. They are shown as what a source saves, and not as an observer's. */
function isSaver(owner: Owner): boolean {
  return isMember(owner) && !!owner.isSaver;
}

function ownerName(owner: Owner): string {
  if (typeof owner === 'string') return owner;
  return isClass(owner) ? nameOf(owner) : observerName(owner);
}

/** Declared rules by their owner, oldest first. */
type Declared = ReadonlyMap<Owner, Iterable<Rule>>;

/** The owners of declared rules that no live observer stands for. */
function absentOwners(declared: Declared, live: readonly Observer[]): Set<Owner> {
  const owners = new Set([...declared.keys()].filter((owner) => !isSaver(owner)));
  for (const { name, member } of live) {
    if (!owners.size) break;
    // These are without some of their owners' rules, so they cannot stand for them.
    if (member!.waiting || member!.settling || isStateHook(member!)) continue;
    owners.delete(member!);
    owners.delete(name);
    for (const type of ancestryOf(member!.instance?.constructor)) owners.delete(type);
  }
  return owners;
}

/** The rules that instances of these owners would have, beyond those that a live one has. */
function absentObservers(declared: Declared, live: readonly Observer[]): Observer[] {
  const byName = new Map<string, Map<string, Rule>>();
  for (const owner of absentOwners(declared, live)) {
    const name = ownerName(owner);
    const latest = byName.get(name) ?? new Map<string, Rule>();
    byName.set(name, latest);
    for (const layer of [...(isClass(owner) ? ancestryOf(owner).reverse() : [owner]), name]) {
      for (const rule of declared.get(layer) ?? []) latest.set(rule.id, rule);
    }
  }
  if (!byName.size) return [];
  for (const { name, rules } of live) for (const { id } of rules) byName.get(name)?.delete(id);
  return [...byName]
    .filter(([, latest]) => latest.size)
    .map(([name, latest]) => ({ name, member: undefined, rules: [...latest.values()] }));
}

/** Every observer with the rules in force for it. Live ones first. */
export function findObservers(): Observer[] {
  const live: Observer[] = [];
  for (const [member, { rules }] of runtime.members) {
    if (rules.length && !member.isSaver) live.push({ name: observerName(member), member, rules });
  }
  return live.concat(absentObservers(runtime.rulesByOwner, live));
}

/** The members for which a rule that names `source` is in force. */
export function membersHearing(source: string): Member[] {
  const owners = new Set<Member>();
  for (const { owner } of runtime.rulesBySource.get(source) ?? []) {
    // The runtime does not say who has a name or a class, so everyone has to be asked.
    if (!isMember(owner)) return searchMembers(source);
    if (!owner.isSaver) owners.add(owner);
  }
  return [...owners].filter((member) => runtime.members.get(member)?.rulesFor(source).length);
}

function searchMembers(source: string): Member[] {
  const found: Member[] = [];
  runtime.members.forEach((record, member) => {
    if (record.rulesFor(source).length && !member.isSaver) found.push(member);
  });
  return found;
}

/** `findObservers` for the rules that name one source, given its `membersHearing`. */
export function observersOfSource(source: string, members: readonly Member[]): Observer[] {
  const live: Observer[] = members.map((member) => {
    const rules = runtime.members.get(member)!.rulesFor(source);
    return { name: observerName(member), member, rules, isWaiting: member.waiting };
  });
  const declared = groupBy(runtime.rulesBySource.get(source) ?? [], ({ owner }) => owner);
  return live.concat(absentObservers(declared, live));
}
