/** Reads from the runtime who has which rules, whether or not they are on the page. */
import { nameOf } from '../core/names.js';
import type { ComponentClass, Member, Owner, Rule } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

/** An observer with its rules. It has no `member` while nothing on the page stands for it. */
export interface Observer {
  readonly name: string;
  readonly member: Member | undefined;
  readonly rules: readonly Rule[];
}

export function observerName(member: Member): string {
  if (member.name !== undefined) return member.name;
  if (member.onForget) return '(useStruxValue)';
  return member.follow ? '(select)' : '(unnamed)';
}

export function lacksHandler({ instance }: Member): boolean {
  return !!instance && instance.componentTakesState == null;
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

function ownerName(owner: Owner): string {
  if (typeof owner === 'string') return owner;
  return isClass(owner) ? nameOf(owner) : observerName(owner);
}

function liveObservers(source: string | undefined): Observer[] {
  const observers: Observer[] = [];
  const isWanted = (rule: Rule): boolean => source === undefined || rule.source === source;
  for (const [member, { rules }] of runtime.members) {
    if (!rules.some(isWanted)) continue;
    observers.push({
      name: observerName(member),
      member,
      rules: rules.every(isWanted) ? rules : rules.filter(isWanted),
    });
  }
  return observers;
}

/** The owners of declared rules that no live observer stands for. */
function absentOwners(source: string | undefined, live: readonly Observer[]): Set<Owner> {
  const owners = new Set<Owner>(source === undefined ? runtime.rulesByOwner.keys() : []);
  if (source !== undefined) {
    for (const { owner } of runtime.rulesBySource.get(source) ?? []) owners.add(owner);
  }
  for (const { name, member } of live) {
    if (!owners.size) break;
    // A waiting member is still without its `catchUp` rules, so it cannot stand for their owner.
    if (member!.waiting) continue;
    owners.delete(member!);
    owners.delete(name);
    for (const type of ancestryOf(member!.instance?.constructor)) owners.delete(type);
  }
  return owners;
}

/** The rules that instances of these owners would have, beyond those that a live one has. */
function absentObservers(source: string | undefined, live: readonly Observer[]): Observer[] {
  const byName = new Map<string, Map<string, Rule>>();
  for (const owner of absentOwners(source, live)) {
    const name = ownerName(owner);
    const latest = byName.get(name) ?? new Map<string, Rule>();
    byName.set(name, latest);
    for (const layer of [...(isClass(owner) ? ancestryOf(owner).reverse() : [owner]), name]) {
      for (const rule of runtime.rulesByOwner.get(layer) ?? []) {
        if (source === undefined || rule.source === source) latest.set(rule.id, rule);
      }
    }
  }
  if (!byName.size) return [];
  for (const { name, rules } of live) for (const { id } of rules) byName.get(name)?.delete(id);
  return [...byName]
    .filter(([, latest]) => latest.size)
    .map(([name, latest]) => ({ name, member: undefined, rules: [...latest.values()] }));
}

/** Every observer with the rules in force for it, or only those for one source. Live ones first. */
export function findObservers(source?: string): Observer[] {
  if (source !== undefined && !runtime.rulesBySource.has(source)) return [];
  const live = liveObservers(source);
  return live.concat(absentObservers(source, live));
}
