/**
 * The name of a component class, and the warning for a class that a bundler has renamed. Rules for
 * `Cart` do not reach a class that is now called `Xe`, and nothing else would say so.
 */
import type { ComponentClass, Member } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkName } from '../util/checks.js';
import type { NameCheck } from './state-host.js';

/** A class's `struxName`, or else the name of the nearest class in its ancestry that has one. */
export function nameOf(type: ComponentClass): string {
  if (type.struxName !== undefined) return checkName(`${type.name}'s struxName`, type.struxName);
  const parent: ComponentClass = Object.getPrototypeOf(type);
  // A constructor without a name or a parent is what `create-react-class` makes.
  return (
    type.name || (parent === Function.prototype ? type.displayName || 'Component' : nameOf(parent))
  );
}

/** A name such as `e`, `Xe` or `tQe`, in which nothing is left of the original. */
const MINIFIED = /^(..?|[a-z_$]..)$/;
/** What a bundler puts before a name: `_Cart`, `cart_Cart`. */
const PREFIX = /.*_(?!\d+$)/;
/** What a bundler puts after a name: `Cart2`, `Cart$1`, `Cart_1`. */
const SUFFIX = /[$_]?\d+$/;

/** What `name` was if a bundler has renamed it, or `''` if nothing is left of that. */
function originalOf(name: string): string {
  return MINIFIED.test(name) ? '' : name.replace(PREFIX, '').replace(SUFFIX, '');
}

/** Warns once a page, whichever copy asks, and whether the class is a source or an observer. */
function warnRenamed(name: string): void {
  if (runtime.warned.has(name)) return;
  runtime.warned.add(name);
  console.warn(
    `[strux] No rule names "${name}". If the bundler renamed it, set struxName or the bundler's keepNames.`,
  );
}

/** Whether rules probably miss an instance that goes by `name`, because a bundler has renamed its class `type`. */
export function looksRenamed(type: ComponentClass, name: string): boolean {
  const named = runtime.rulesBySource;
  if (type.struxName || named.has(name) || name !== nameOf(type)) return false;
  const original = originalOf(name);
  return original ? named.has(original) : named.size > 0;
}

/** The instances that have just mounted. By the next microtask, their names and rules are set. */
const arrivals: Member[] = [];
let isRecheckDue = false;

function hasClassRules(type: ComponentClass | null): boolean {
  return !!type && (runtime.rulesByOwner.has(type) || hasClassRules(Object.getPrototypeOf(type)));
}

/** Whether the member has no rule at all, and a name that a bundler could have made. */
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
  // `names` stops growing, and `reset` empties that set.
  if (unclaimed.size) for (const { name } of runtime.members.keys()) unclaimed.delete(name!);
  return unclaimed;
}

/** An instance without a handler can only be meant by rules that all name its keys or methods. */
function couldTakeRulesOf(member: Member, wiredName: string): boolean {
  const { instance, initialState = {} } = member;
  if (instance!.componentTakesState) return true;
  return [...runtime.rulesByOwner.get(wiredName)!].every(({ into, method }) =>
    method ? method in instance! : !!into && Object.hasOwn(initialState, into),
  );
}

function check(members: Member[]): void {
  // Check one instance of each class, since the classes of two bundles may have the same minified name.
  const suspects = new Map(
    members.filter(isSuspect).map((member) => [member.instance!.constructor, member]),
  );
  if (!suspects.size) return;
  // The wiring may be yet to load. Only a page with a suspect pays for looking again.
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

/** For a class without `struxName`, as an observer and as a source. */
export const nameCheck: NameCheck = {
  atMount(member) {
    // Fake timers hold `queueMicrotask` back, and with it every later arrival.
    if (!arrivals.length) void Promise.resolve().then(() => check(arrivals.splice(0)));
    arrivals.push(member);
  },
  afterPublish({ instance, name }) {
    if (looksRenamed(instance!.constructor, name!)) warnRenamed(name!);
  },
};
