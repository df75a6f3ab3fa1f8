/** Reads from the runtime who has which rules, whether or not they are on the page. */
import { nameOf } from '../../core/binding/class-names.js';
import type { ComponentClass, Member, Owner, ParsedRule } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { hasMethod } from '../../core/util/methods.js';
import { getOrCreate, groupBy } from '../collections.js';

/** An observer's rules. `member` is the live component, hook or `observe` call, if there is one. */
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

/** Whether a member holds a rule of its name, but leaves the work to another hook of that name. */
export function leavesToOthers(member: Member, { into, method }: ParsedRule): boolean {
  if (method) return !hasMethod(member, method);
  if (!into || !member.yieldsInto) return false;
  return [...runtime.instancesOf(member.name!)].some((other) => kindOf(other) === 'state');
}

/**
 * Every member of a name holds the name's `call` rules, so that the engine notices a missing method.
 * Returns a test of whether one of `all` stands for such a rule in the tools. Those that have the
 * method do. If none has, one kind of member does, so that a component of three hooks counts once.
 */
export function filterOfCalls(
  all: readonly Observer[],
): (rule: ParsedRule, observer: Observer) => boolean {
  let byName: Map<string, Observer[]> | undefined;
  const standIns = new Map<ParsedRule, Map<string, Member | 'nobody'>>();
  return (rule, { name, member }) => {
    if (!rule.method || !member || hasMethod(member, rule.method)) return true;
    const ofRule = getOrCreate(standIns, rule, () => new Map());
    const standIn = getOrCreate(ofRule, name, () => {
      byName ??= groupBy(all, (observer) => observer.name);
      const holders = byName.get(name)!.filter((each) => each.member && each.rules.includes(rule));
      const isFound = holders.some((holder) => hasMethod(holder.member!, rule.method!));
      return isFound ? 'nobody' : holders[0]!.member!;
    });
    return standIn !== 'nobody' && kindOf(standIn) === kindOf(member);
  };
}

/** A class and its ancestors, the class first. */
export function ancestryOf(type: ComponentClass | undefined): ComponentClass[] {
  const ancestry: ComponentClass[] = [];
  for (; typeof type === 'function'; type = Object.getPrototypeOf(type)) ancestry.push(type);
  return ancestry;
}

/** Whether the rules are those of `persist`. The tools show those as what a source saves. */
function isSaver(owner: Owner): boolean {
  return typeof owner === 'object' && kindOf(owner) === 'saver';
}

function ownerName(owner: Owner): string {
  if (typeof owner === 'string') return owner;
  return typeof owner === 'function' ? nameOf(owner) : observerName(owner);
}

/**
 * By name, the declared rules that no live observer has, such as those of a class without an instance.
 *
 * @param declared The rules, oldest first, by their owner: a name in `wire`, a class, or one member.
 */
function absentObservers(
  declared: ReadonlyMap<Owner, Iterable<ParsedRule>>,
  live: readonly Observer[],
): Observer[] {
  const owners = new Set([...declared.keys()].filter((owner) => !isSaver(owner)));
  for (const { member } of live) {
    // A member that is still joining has only some of its rules.
    if (member!.waiting || member!.settling) continue;
    for (const owner of [member!, ...ancestryOf(member!.instance?.constructor)])
      owners.delete(owner);
  }

  // By name and then by id, the latest rule, or the parts of the latest list.
  const byName = new Map<string, Map<string, readonly ParsedRule[]>>();
  for (const owner of owners) {
    const name = ownerName(owner);
    const latest = getOrCreate(byName, name, () => new Map());
    const layers = typeof owner === 'function' ? ancestryOf(owner).reverse() : [owner];
    for (const layer of [...layers, name]) {
      for (const rule of declared.get(layer) ?? []) latest.set(rule.id, rule.list ?? [rule]);
    }
  }
  for (const { name, rules } of live) {
    const latest = byName.get(name);
    if (!latest) continue;
    for (const rule of rules) {
      // A hook takes only some parts of a list. Any other rule with that id is overridden.
      const rest = latest
        .get(rule.id)
        ?.filter((part) => part !== rule && rule.list?.includes(part));
      if (rest) latest.set(rule.id, rest);
    }
  }
  return [...byName]
    .map(([name, latest]) => ({ name, member: undefined, rules: [...latest.values()].flat() }))
    .filter(({ rules }) => rules.length);
}

/** Every observer, with the rules in force for it. Live observers come first. */
export function findObservers(): Observer[] {
  const live: Observer[] = [];
  for (const [member, { rules }] of runtime.members) {
    if (rules.length && !isSaver(member)) live.push({ name: observerName(member), member, rules });
  }
  return live.concat(absentObservers(runtime.rulesByOwner, live));
}

/** The members that may have a rule for `source`. */
function candidatesFor(source: string): Iterable<Member> {
  const owners = new Set<Member>();
  for (const { owner } of runtime.rulesBySource.get(source) ?? []) {
    // The runtime cannot list the members of a name or a class, so search all members.
    if (typeof owner !== 'object') return runtime.members.keys();
    owners.add(owner);
  }
  return owners;
}

/** The members for which a rule that names `source` is in force. */
export function membersHearing(source: string): Member[] {
  const hears = (member: Member): boolean =>
    !!runtime.members.get(member)?.rulesFor(source).length && !isSaver(member);
  const found: Member[] = [];
  for (const member of candidatesFor(source)) if (hears(member)) found.push(member);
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
