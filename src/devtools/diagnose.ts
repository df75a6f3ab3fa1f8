import { looksRenamed, nameOf } from '../core/names.js';
import type { ComponentClass, Member } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { closestAmong } from './closest.js';
import { findCycles } from './cycles.js';
import { groupBy } from './group-by.js';
import { ancestryOf, lacksHandler } from './observers.js';
import { looksSecret } from './secrets.js';
import { classOf, instanceNames, keysOf } from './sources.js';
import { describeWiring, type Wiring, type WiringRule, type WiringSource } from './wiring.js';

export interface Problem {
  readonly code:
    | 'unknown-source'
    | 'unknown-key'
    | 'unknown-observer'
    | 'no-handler'
    | 'shared-name'
    | 'renamed-class'
    | 'exposed-secret'
    | 'cycle';
  /** For people: what is wrong, and the fix. Its wording may change between releases. */
  readonly message: string;
  /** `info` is what a correct page can have too: a cycle, or a name that may be yet to come. */
  readonly severity: 'warning' | 'info';
}

/** A problem with the name that it is about, for the inspector to mark. */
export interface Finding extends Problem {
  readonly name: string;
}

/** The size at which `runtime.names` stops growing. */
const REMEMBERED_NAMES = 1000;
const LISTED_NAMES = 5;

/** The page as every check sees it. */
interface Page extends Wiring {
  readonly names: ReadonlySet<string>;
  readonly membersByName: ReadonlyMap<string | undefined, Member[]>;
  readonly rulesBySource: ReadonlyMap<string, WiringRule[]>;
}

function list(names: readonly string[]): string {
  const shown = names.slice(0, LISTED_NAMES).map((name) => `"${name}"`);
  const rest = names.length - shown.length;
  return shown.join(', ') + (rest ? ` and ${rest} more` : '');
}

function observersOf(rules: readonly WiringRule[]): string {
  const names = [...new Set(rules.map(({ observer }) => observer))];
  return `${list(names)} ${names.length > 1 ? 'wait' : 'waits'}`;
}

/** A missing name may be yet to come, unless a near miss of it is there. */
function verdict(
  fact: string,
  likely: string | undefined,
  advice: string,
): Pick<Problem, 'message' | 'severity'> {
  return likely
    ? { message: `${fact} Did you mean "${likely}"?`, severity: 'warning' }
    : { message: `${fact} ${advice}`, severity: 'info' };
}

function whyUnseen(): string {
  return runtime.names.size < REMEMBERED_NAMES
    ? 'If it loads later, all is well. Otherwise check the spelling and its struxName.'
    : 'It may also have come and gone: Strux remembers only the first 1,000 names.';
}

/** A received name is published at the other end of its link, whenever that is ready. */
function isRemote({ link }: WiringSource): boolean {
  return link === 'received' || link === 'relayed';
}

function* unknownSources({ sources, rulesBySource }: Page): Iterable<Finding> {
  const known = sources.filter((source) => source.seen || isRemote(source)).map(({ name }) => name);
  const closest = closestAmong(known);
  for (const source of sources) {
    const { name } = source;
    const rules = rulesBySource.get(name);
    if (!rules || source.seen || isRemote(source)) continue;
    const fact = `${observersOf(rules)} for "${name}", which has no state and has had no instance.`;
    yield { code: 'unknown-source', name, ...verdict(fact, closest(name), whyUnseen()) };
  }
}

function* unknownKeys({ sources, rulesBySource, membersByName }: Page): Iterable<Finding> {
  for (const { name, keys } of sources) {
    const isLimited = membersByName.get(name)?.some((member) => classOf(member)?.struxKeys);
    // A source that has shown no key yet may come to have any.
    if (!keys.length && !isLimited) continue;
    const advice = isLimited
      ? 'Add the key to its struxKeys.'
      : `So far its keys are ${list(keys)}.`;
    const published = new Set(keys);
    const closest = closestAmong(keys);
    for (const [key, rules] of groupBy(rulesBySource.get(name) ?? [], (rule) => rule.key)) {
      if (published.has(key)) continue;
      const fact = `${observersOf(rules)} for the key "${key}", which "${name}" has not published.`;
      const { message, severity } = verdict(fact, closest(key), advice);
      yield { code: 'unknown-key', name, message, severity: isLimited ? 'warning' : severity };
    }
  }
}

function* unknownObservers({ observers, names }: Page): Iterable<Finding> {
  const closest = closestAmong(names);
  for (const { name } of observers) {
    if (!runtime.rulesByOwner.has(name) || names.has(name)) continue;
    const fact = `wire() has rules for "${name}", but no instance has had that name.`;
    yield { code: 'unknown-observer', name, ...verdict(fact, closest(name), whyUnseen()) };
  }
}

function* missingHandlers({ observers, membersByName }: Page): Iterable<Finding> {
  for (const { name } of observers) {
    const members = membersByName.get(name) ?? [];
    if (members.some((member) => lacksHandler(member) && runtime.members.get(member)!.rules[0])) {
      yield {
        code: 'no-handler',
        severity: 'warning',
        name,
        message: `"${name}" has rules, but no componentTakesState method to receive their changes. Add one, or check its spelling.`,
      };
    } else if (members.length && members.every(({ handler }) => !handler)) {
      yield {
        code: 'no-handler',
        severity: 'warning',
        name,
        message: `"${name}" has rules, but useStruxState only publishes. Add useTakesState({}, handler, { name: "${name}" }).`,
      };
    }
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
    const publishers = members.filter((member) => member.instance && keysOf(member).length);
    const live = new Set(publishers.map((member) => classOf(member)!));
    const families = new Set([...live].map((type) => familyOf(type, name, live)));
    if (families.size < 2) continue;
    const classes = list([...families].map((type) => type.name || nameOf(type)));
    yield {
      code: 'shared-name',
      severity: 'warning',
      name,
      message: `Unrelated classes (${classes}) publish as "${name}", and overwrite each other's state. Give each its own struxName.`,
    };
  }
}

function* renamedClasses({ sources, membersByName }: Page): Iterable<Finding> {
  const isNamed = (name: string): boolean =>
    runtime.rulesBySource.has(name) || runtime.rulesByOwner.has(name);
  const suspects = new Set([...runtime.warned].filter((name) => !isNamed(name)));
  // Before it has published, a class is suspect only if some rule misses its source.
  const isAnyMissed = sources.some((source) => !source.seen && !isRemote(source));
  for (const [name = '', members] of membersByName) {
    for (const member of members) {
      const type = classOf(member);
      const publishes = member.published || (isAnyMissed && keysOf(member).length);
      if (type && publishes && looksRenamed(type, name)) suspects.add(name);
    }
  }
  for (const name of suspects) {
    yield {
      code: 'renamed-class',
      severity: 'warning',
      name,
      message: `No rule names the class "${name}", which looks renamed by a bundler. Set static struxName, or the bundler's keep-names option (keepNames).`,
    };
  }
}

function howToWithhold(source: WiringSource, members: readonly Member[]): string {
  if (isRemote(source))
    return "Leave it out at the link's other end, with struxKeys or the keys option of useStruxState.";
  if (members.some((member) => member.instance && member.published)) {
    return 'List only the keys that others need in its static struxKeys.';
  }
  if (members.some((member) => member.published)) {
    return 'List only the keys that others need in the keys option of its useStruxState.';
  }
  return "Leave it out of publish(), or of a component's struxKeys or useStruxState's keys.";
}

function* exposedSecrets({ sources, rulesBySource, membersByName }: Page): Iterable<Finding> {
  for (const source of sources) {
    const { name, link } = source;
    const read = new Set(rulesBySource.get(name)?.map(({ key }) => key));
    const secrets = Object.entries(runtime.getSlice(name) ?? {})
      .filter(([key, value]) => !read.has(key) && looksSecret(key, value))
      .map(([key]) => key);
    if (!secrets.length) continue;
    const advice = howToWithhold(source, membersByName.get(name) ?? []);
    // The rules at the other end of a link cannot be seen from here.
    const isSent = link === 'sent' || link === 'relayed';
    const caveat = isSent ? ' A link sends it, so all is well if the other end needs it.' : '';
    for (const key of secrets) {
      yield {
        code: 'exposed-secret',
        severity: isSent ? 'info' : 'warning',
        name,
        message: `"${name}" publishes the key "${key}", which looks like a secret. No rule reads it, but any script on the page can. ${advice}${caveat}`,
      };
    }
  }
}

function* cycles({ rules }: Page): Iterable<Finding> {
  for (const cycle of findCycles(rules)) {
    yield {
      code: 'cycle',
      severity: 'info',
      name: cycle[0]!,
      message: `The wiring has a cycle: ${cycle.join(' → ')}. That is fine as long as the exchange comes to an end.`,
    };
  }
}

const CHECKS = [
  unknownSources,
  unknownKeys,
  unknownObservers,
  missingHandlers,
  sharedNames,
  renamedClasses,
  exposedSecrets,
  cycles,
];

export function findProblems(wiring: Wiring): Finding[] {
  const page: Page = {
    ...wiring,
    names: instanceNames(),
    membersByName: groupBy(runtime.members.keys(), ({ name }) => name),
    rulesBySource: groupBy(wiring.rules, ({ source }) => source),
  };
  const isInfo = ({ severity }: Finding): number => Number(severity === 'info');
  return CHECKS.flatMap((check) => [...check(page)]).sort(
    (first, second) => isInfo(first) - isInfo(second),
  );
}

/**
 * Checks the page's wiring as it is right now, and lists the likely reasons for a rule to stay
 * quiet, and the secrets that are published for no rule. Warnings come first.
 *
 * @returns No warning for a correctly wired page.
 * @example
 * for (const { message } of diagnose()) console.warn(message);
 */
export function diagnose(): Problem[] {
  return findProblems(describeWiring()).map(({ code, message, severity }) => ({
    code,
    message,
    severity,
  }));
}
