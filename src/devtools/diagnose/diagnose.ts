import { looksRenamed, nameOf } from '../../core/binding/class-names.js';
import type { ComponentClass, Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { groupBy } from '../collections.js';
import { ancestryOf } from '../wiring/observers.js';
import { classOf, instanceNames, keysOf } from '../wiring/sources.js';
import { describeWiring, type Wiring, type WiringRule } from '../wiring/wiring.js';
import { closestAmong } from './closest.js';
import { brokenContracts, unmatchedContracts } from './contract-checks.js';
import { findCycles } from './cycles.js';
import { isKnown, isWired, list, listObservers, verdict } from './findings.js';
import type { Finding, Page, Problem } from './findings.js';
import { mixedKeys, unansweredRequests, unheardEvents } from './message-checks.js';
import {
  contestedInputs,
  missingHandlers,
  unknownInputs,
  unknownMethods,
} from './observer-checks.js';
import { exposedSecrets, misspeltSaves, savedSecrets } from './saving-checks.js';

/** The size at which `runtime.names` and `runtime.sentKeys` stop growing. */
const REMEMBERED_NAMES = 1000;

function whoWaits(rules: readonly WiringRule[]): string {
  const isOne = rules.every(({ observer }) => observer === rules[0]!.observer);
  return `${listObservers(rules)} ${isOne ? 'waits' : 'wait'}`;
}

function whyUnseen(name: string): string {
  if (runtime.sentKeys.size >= REMEMBERED_NAMES)
    return `"${name}" may also send only events or requests: Strux remembers only the first 1,000 of their keys.`;
  return runtime.names.size < REMEMBERED_NAMES
    ? `If "${name}" loads later, all is well. Otherwise check the spelling, and the component's struxName.`
    : `"${name}" may also have come and gone: Strux remembers only the first 1,000 names.`;
}

function* unknownSources({ sources, rulesBySource }: Page): Iterable<Finding> {
  const known = new Set(sources.filter(isKnown).map(({ name }) => name));
  const closest = closestAmong(known);
  for (const { name } of sources) {
    const rules = rulesBySource.get(name);
    if (!rules || known.has(name)) continue;
    const fact = `${whoWaits(rules)} for "${name}", but nothing on this page has had that name.`;
    yield { code: 'unknown-source', name, ...verdict(fact, closest(name), whyUnseen(name)) };
  }
}

/** Whether an instance is known to have the key in its state, published or not. */
function holds({ instance, initialState }: Member, key: string): boolean {
  // A class of 2.0.0 does not show its whole state, so assume that the key is there.
  if (!initialState) return !!instance;
  const { state } = (instance ?? {}) as { state?: unknown };
  return Object.hasOwn(initialState, key) || Object.hasOwn(Object(state), key);
}

function* unknownKeys({ sources, rulesBySource, membersByName }: Page): Iterable<Finding> {
  for (const { name, keys, contract } of sources) {
    const limited = membersByName.get(name)?.find((member) => classOf(member)?.struxKeys);
    // A source that has shown no key yet may come to have any.
    if (!keys.length && !limited) continue;
    const soFar = keys.length ? `So far its keys are ${list(keys)}. ` : '';
    const published = new Set(keys);
    const closest = closestAmong(keys);
    for (const [key, rules] of groupBy(rulesBySource.get(name) ?? [], (rule) => rule.key)) {
      if (published.has(key) || rules.every(({ kind }) => kind)) continue;
      const isWithheld = limited && holds(limited, key);
      // A contract either lists the key, which is then yet to come, or reports the rule as broken.
      if (contract && !isWithheld) continue;
      const advice = isWithheld
        ? 'Add the key to its struxKeys.'
        : `${soFar}If "${key}" is an event that has yet to be sent, all is well.`;
      const fact = `${whoWaits(rules)} for the key "${key}", which "${name}" has not published.`;
      const { message, severity } = verdict(fact, closest(key), advice);
      yield { code: 'unknown-key', name, message, severity: isWithheld ? 'warning' : severity };
    }
  }
}

function* unknownObservers({ observers }: Page): Iterable<Finding> {
  const known = new Set([...instanceNames(), ...runtime.checkers.keys()]);
  const closest = closestAmong(known);
  for (const { name } of observers) {
    if (!runtime.rulesByOwner.has(name) || known.has(name)) continue;
    const fact = `wire() has rules for "${name}", but nothing on this page has had that name.`;
    yield { code: 'unknown-observer', name, ...verdict(fact, closest(name), whyUnseen(name)) };
  }
}

/** Classes are related if one extends the other, or both have their name from one ancestor. */
function familyOf(type: ComponentClass, name: string, live: Set<ComponentClass>): ComponentClass {
  return ancestryOf(type).findLast(
    (ancestor) => live.has(ancestor) || (ancestor.struxName ?? ancestor.name) === name,
  )!;
}

function* sharedNames({ membersByName }: Page): Iterable<Finding> {
  for (const [name = '', members] of membersByName) {
    const publishers = members.filter(
      (member) => kindOf(member) === 'class' && keysOf(member).length,
    );
    // Instances with shared state agree on its values, whatever their classes.
    if (publishers.every(({ isShared }) => isShared)) continue;
    const live = new Set(publishers.map((member) => classOf(member)!));
    const families = new Set([...live].map((type) => familyOf(type, name, live)));
    if (families.size < 2) continue;
    const classes = list([...families].map((type) => type.name || nameOf(type)));
    const message = `Unrelated classes (${classes}) publish as "${name}", and overwrite each other's state. Give each its own struxName.`;
    yield { code: 'shared-name', severity: 'warning', name, message };
  }
}

function* renamedClasses({ sources, membersByName }: Page): Iterable<Finding> {
  const suspects = new Set([...runtime.warned].filter((name) => !isWired(name)));
  // A class that has not published yet is suspect only if some rule waits for an unknown source.
  const isAnyMissed = sources.some((source) => !isKnown(source));
  for (const [name = '', members] of membersByName) {
    for (const member of members) {
      const type = classOf(member);
      const publishes = member.published || (isAnyMissed && keysOf(member).length);
      if (type && publishes && looksRenamed(type, name)) suspects.add(name);
    }
  }
  for (const name of suspects) {
    const message = `No rule names the class "${name}", which looks renamed by a bundler. Set static struxName, or the bundler's keep-names option (keepNames).`;
    yield { code: 'renamed-class', severity: 'warning', name, message };
  }
}

function* cycles({ rules }: Page): Iterable<Finding> {
  for (const cycle of findCycles(rules)) {
    const message = `The wiring has a cycle: ${cycle.join(' → ')}. That is fine if these names stop reacting to each other at some point.`;
    yield { code: 'cycle', severity: 'info', name: cycle[0]!, message };
  }
}

const CHECKS = [
  brokenContracts,
  unmatchedContracts,
  unknownSources,
  unknownKeys,
  unknownObservers,
  unknownInputs,
  unknownMethods,
  contestedInputs,
  missingHandlers,
  unansweredRequests,
  unheardEvents,
  mixedKeys,
  sharedNames,
  renamedClasses,
  misspeltSaves,
  savedSecrets,
  exposedSecrets,
  cycles,
];

export function findProblems(wiring: Wiring): Finding[] {
  const page: Page = {
    ...wiring,
    membersByName: groupBy(runtime.members.keys(), ({ name }) => name),
    rulesByObserver: groupBy(wiring.rules, ({ observer }) => observer),
    rulesBySource: groupBy(wiring.rules, ({ source }) => source),
  };
  const findings = CHECKS.flatMap((check) => [...check(page)]);
  return ['warning', 'info'].flatMap((wanted) =>
    findings.filter(({ severity }) => severity === wanted),
  );
}

/**
 * Checks the page as it is right now. Lists the likely reasons for a rule to stay quiet or a message
 * to go unheard, whatever breaks a contract that is being checked, and the secrets that are saved or
 * published for no rule. Warnings come first.
 *
 * @returns No warning for a correctly wired page.
 * @example
 * for (const { message } of diagnose()) console.warn(message);
 */
export function diagnose(): Problem[] {
  return findProblems(describeWiring()).map(({ name: _name, ...problem }) => problem);
}
