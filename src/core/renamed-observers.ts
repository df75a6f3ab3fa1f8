/**
 * Warns of a class that `wire` probably misses because a bundler renamed it: it has no rule at
 * all, while rules that it could take wait for a name that nobody has had.
 */
import { nameOf, originalOf, warnRenamed } from './names.js';
import type { ComponentClass, Member } from './protocol.js';
import { runtime } from './runtime.js';

/** They are judged in a microtask, by when their names and the rules of their file are set. */
const arrivals: Member[] = [];
let isRecheckDue = false;

function hasClassRules(type: ComponentClass | null): boolean {
  return !!type && (runtime.rulesByOwner.has(type) || hasClassRules(Object.getPrototypeOf(type)));
}

function isSuspect(member: Member): boolean {
  const { instance, name = '' } = member;
  if (!instance || !runtime.members.has(member)) return false;
  const type: ComponentClass = instance.constructor;
  if (type.struxName || hasClassRules(type) || name !== nameOf(type)) return false;
  const isNamedByRule = runtime.rulesByOwner.has(name) || runtime.rulesBySource.has(name);
  return !isNamedByRule && !runtime.warned.has(name) && originalOf(name) !== name;
}

/** The names that `wire` has rules for, and that no member has had. */
function unclaimedNames(): Set<string> {
  const wired = [...runtime.rulesByOwner.keys()].filter((owner) => typeof owner === 'string');
  const unclaimed = new Set(wired.filter((name) => !runtime.names.has(name)));
  // `names` stops growing, and `reset` empties it.
  if (unclaimed.size) for (const { name } of runtime.members.keys()) unclaimed.delete(name!);
  return unclaimed;
}

/** Without a handler, it can only be meant by rules that all go `into` keys that it has. */
function couldTakeRulesOf({ instance, initialState = {} }: Member, wiredName: string): boolean {
  if (instance!.componentTakesState) return true;
  for (const { into } of runtime.rulesByOwner.get(wiredName)!) {
    if (!into || !Object.hasOwn(initialState, into)) return false;
  }
  return true;
}

function check(members: Member[]): void {
  // One of each class, since the classes of two bundles may have the same minified name.
  const suspects = new Map(
    members.filter(isSuspect).map((member) => [member.instance!.constructor, member]),
  );
  if (!suspects.size) return;
  // Their wiring may be yet to load. A page without a suspect never pays for looking again.
  runtime.wireListeners.add(recheck);
  const unclaimed = unclaimedNames();
  const anyName = [...unclaimed];
  for (const member of suspects.values()) {
    const original = originalOf(member.name!);
    const isMeant = (name: string): boolean =>
      unclaimed.has(name) && couldTakeRulesOf(member, name);
    if (original ? isMeant(original) : anyName.some(isMeant)) warnRenamed(member.name!);
  }
}

function recheck(): void {
  if (isRecheckDue) return;
  isRecheckDue = true;
  void Promise.resolve().then(() => {
    isRecheckDue = false;
    runtime.wireListeners.delete(recheck);
    check([...runtime.members.keys()]);
  });
}

/** Call it as an instance of a class without `struxName` mounts. */
export function checkObserverName(member: Member): void {
  // Fake timers hold `queueMicrotask` back, and with it every later arrival.
  if (!arrivals.length) void Promise.resolve().then(() => check(arrivals.splice(0)));
  arrivals.push(member);
}
