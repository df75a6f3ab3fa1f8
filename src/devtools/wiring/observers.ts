/** Reads from the runtime who has which rules, whether or not they are on the page. */
import { nameOf } from '../../core/binding/class-names.js';
import type { ComponentClass, Member, Owner, ParsedRule } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { groupBy } from '../group-by.js';

/**
 * An observer with its rules. `member` is the live component or `observe` call, and is missing if
 * only the rules are there.
 */
export interface Observer {
  readonly name: string;
  readonly member: Member | undefined;
  readonly rules: readonly ParsedRule[];
  /** Whether the member had yet to make its first update when `observersOfSource` listed it. */
  readonly isWaiting?: boolean | undefined;
}

export function observerName(member: Member): string {
  const kind = kindOf(member);
  if (kind === 'value') return '(useStruxValue)';
  return kind === 'selection' ? '(select)' : (member.name ?? '(unnamed)');
}

export function lacksHandler({ instance }: Member): boolean {
  return !!instance && instance.componentTakesState == null;
}

/**
 * Whether the member is a state hook. A state hook has no handler, so only `into` rules apply to
 * it.
 */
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

/**
 * Whether the rules are those of `persist`. The tools show them as what a source saves, and not as
 * an observer.
 */
function isSaver(owner: Owner): boolean {
  return isMember(owner) && kindOf(owner) === 'saver';
}

function ownerName(owner: Owner): string {
  if (typeof owner === 'string') return owner;
  return isClass(owner) ? nameOf(owner) : observerName(owner);
}

/** Declared rules, oldest first, by their owner: a name in `wire`, a class, or one member. */
type Declared = ReadonlyMap<Owner, Iterable<ParsedRule>>;

/** The names and classes that have rules, but no live observer. */
function absentOwners(declared: Declared, live: readonly Observer[]): Set<Owner> {
  const owners = new Set([...declared.keys()].filter((owner) => !isSaver(owner)));
  for (const { name, member } of live) {
    if (!owners.size) break;
    // A state hook, or a member that is still joining, has only some of its name's rules. The rest
    // count as absent.
    if (member!.waiting || member!.settling || isStateHook(member!)) continue;
    owners.delete(member!);
    owners.delete(name);
    for (const type of ancestryOf(member!.instance?.constructor)) owners.delete(type);
  }
  return owners;
}

/**
 * For each absent owner, the rules that an instance would have, minus those that a live observer of
 * that name has.
 */
function absentObservers(declared: Declared, live: readonly Observer[]): Observer[] {
  const byName = new Map<string, Map<string, ParsedRule>>();
  for (const owner of absentOwners(declared, live)) {
    const name = ownerName(owner);
    const latest = byName.get(name) ?? new Map<string, ParsedRule>();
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

/** Every observer, with the rules in force for it. Live observers come first. */
export function findObservers(): Observer[] {
  const live: Observer[] = [];
  for (const [member, { rules }] of runtime.members) {
    if (rules.length && !isSaver(member)) live.push({ name: observerName(member), member, rules });
  }
  return live.concat(absentObservers(runtime.rulesByOwner, live));
}

/** The members for which a rule that names `source` is in force. */
export function membersHearing(source: string): Member[] {
  const owners = new Set<Member>();
  for (const { owner } of runtime.rulesBySource.get(source) ?? []) {
    // The runtime cannot list the members of a name or a class, so search all members.
    if (!isMember(owner)) return searchMembers(source);
    if (!isSaver(owner)) owners.add(owner);
  }
  return [...owners].filter((member) => runtime.members.get(member)?.rulesFor(source).length);
}

function searchMembers(source: string): Member[] {
  const found: Member[] = [];
  runtime.members.forEach((record, member) => {
    if (record.rulesFor(source).length && !isSaver(member)) found.push(member);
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
