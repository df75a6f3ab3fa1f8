import { looksRenamed, nameOf } from '../../core/binding/class-names.js';
import type { ComponentClass, Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { groupBy } from '../group-by.js';
import { ancestryOf, lacksHandler } from '../wiring/observers.js';
import { classOf, instanceNames, keysOf } from '../wiring/sources.js';
import {
  describeWiring,
  type Wiring,
  type WiringRule,
  type WiringSource,
} from '../wiring/wiring.js';
import { closestAmong } from './closest.js';
import { findCycles } from './cycles.js';
import {
  isRemote,
  isSent,
  list,
  verdict,
  type Finding,
  type Page,
  type Problem,
} from './findings.js';
import { mixedKeys, unansweredRequests, unheardEvents } from './message-checks.js';
import { misspeltSaves, savedSecrets, savedSecretsOf } from './saving-checks.js';
import { looksSecret } from './secrets.js';

/** The size at which `runtime.names` and `runtime.sentKeys` stop growing. */
const REMEMBERED_NAMES = 1000;

function observersOf(rules: readonly WiringRule[]): string {
  const names = [...new Set(rules.map(({ observer }) => observer))];
  return `${list(names)} ${names.length > 1 ? 'wait' : 'waits'}`;
}

function whyUnseen(): string {
  if (runtime.sentKeys.size >= REMEMBERED_NAMES)
    return 'It may also only send events or requests: Strux remembers only the first 1,000 of their keys.';
  return runtime.names.size < REMEMBERED_NAMES
    ? 'If it loads later, all is well. Otherwise check the spelling and its struxName.'
    : 'It may also have come and gone: Strux remembers only the first 1,000 names.';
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

/** Whether an instance is known to have the key in its state, published or not. */
function holds({ instance, initialState }: Member, key: string): boolean {
  // An instance from a bundle of 2.0.0 does not show its whole state, so assume that it has the
  // key.
  if (!initialState) return !!instance;
  const { state } = (instance ?? {}) as { state?: unknown };
  return Object.hasOwn(initialState, key) || Object.hasOwn(Object(state), key);
}

function* unknownKeys({ sources, rulesBySource, membersByName }: Page): Iterable<Finding> {
  for (const { name, keys } of sources) {
    const limited = membersByName.get(name)?.find((member) => classOf(member)?.struxKeys);
    // A source that has shown no key yet may come to have any.
    if (!keys.length && !limited) continue;
    const soFar = keys.length ? `So far its keys are ${list(keys)}. ` : '';
    const published = new Set(keys);
    const closest = closestAmong(keys);
    for (const [key, rules] of groupBy(rulesBySource.get(name) ?? [], (rule) => rule.key)) {
      if (published.has(key) || rules.every(({ kind }) => kind)) continue;
      const isWithheld = limited && holds(limited, key);
      const advice = isWithheld
        ? 'Add the key to its struxKeys.'
        : `${soFar}If it is an event that has yet to be sent, all is well.`;
      const fact = `${observersOf(rules)} for the key "${key}", which "${name}" has not published.`;
      const { message, severity } = verdict(fact, closest(key), advice);
      yield { code: 'unknown-key', name, message, severity: isWithheld ? 'warning' : severity };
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

/**
 * The keys that `into` may set on a member. Only initial keys count, since a misspelt `into` adds
 * its key to the current state.
 */
function targetsOf({ initialState, instance }: Member): string[] {
  // An element's initial state lacks a property whose getter threw.
  const type = instance?.constructor as { elementProperties?: Map<unknown, unknown> } | undefined;
  const properties = [...(type?.elementProperties?.keys() ?? [])];
  return [...Object.keys(initialState!), ...properties.filter((key) => typeof key === 'string')];
}

function* unknownTargets({ rulesByObserver, membersByName }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    if (!rules.some(({ into }) => into)) continue;
    // Check only members whose state `into` sets, and whose initial state is known. The others get
    // the value in `diff`, where any key will do.
    const members =
      membersByName.get(name)?.filter((member) => member.fill && member.initialState) ?? [];
    const targets = new Set(members.flatMap(targetsOf));
    const closest = closestAmong(targets);
    const reported = new Set<string>();
    for (const { source, key, into } of members.flatMap(
      (member) => runtime.members.get(member)!.rules,
    )) {
      if (!into || targets.has(into) || reported.has(into)) continue;
      reported.add(into);
      const likely = closest(into);
      const advice = likely
        ? `Did you mean "${likely}"?`
        : 'Declare it there, if only as undefined.';
      yield {
        code: 'unknown-target',
        severity: 'warning',
        name,
        message: `The rule of "${name}" for ${source}.${key} goes into "${into}", which is neither a reactive property of it nor a key of its initial state. ${advice}`,
      };
    }
  }
}

/**
 * Whether the member needs a handler and has none. An instance from a bundle of 2.0.0 needs one
 * even for `into`.
 */
function missesHandler(member: Member): boolean {
  const { rules } = runtime.members.get(member)!;
  return lacksHandler(member) && rules.some(({ into }) => !into || !member.fill);
}

function* missingHandlers({ rulesByObserver, membersByName }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    const members = membersByName.get(name) ?? [];
    const isFilled = rules.every(({ into }) => into) && members.some((member) => !!member.fill);
    if (members.some(missesHandler)) {
      yield {
        code: 'no-handler',
        severity: 'warning',
        name,
        message: `"${name}" has rules, but no componentTakesState method to receive their changes. Add one, or check its spelling.`,
      };
    } else if (!isFilled && members.length && members.every(({ handler }) => !handler)) {
      yield {
        code: 'no-handler',
        severity: 'warning',
        name,
        message: `"${name}" has rules, but useStruxState only publishes, and takes rules with into. Add useTakesState({}, handler, { name: "${name}" }).`,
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
    const publishers = members.filter(
      (member) => kindOf(member) === 'class' && keysOf(member).length,
    );
    // Instances with shared state agree on its values, whatever their classes.
    if (publishers.every(({ isShared }) => isShared)) continue;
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
  // A class that has not published yet is suspect only if some rule waits for an unknown source.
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
  if (members.some((member) => kindOf(member) === 'class' && member.published)) {
    return 'List only the keys that others need in its static struxKeys.';
  }
  if (members.some((member) => member.published)) {
    return 'List only the keys that others need in the keys option of its useStruxState.';
  }
  return "Leave it out of publish(), or of a component's struxKeys or useStruxState's keys.";
}

function* exposedSecrets({ sources, rulesBySource, membersByName }: Page): Iterable<Finding> {
  for (const source of sources) {
    const { name } = source;
    const readers = rulesBySource.get(name)?.filter(({ answers }) => !answers);
    const read = new Set(readers?.map(({ key }) => key));
    const saved = savedSecretsOf(source);
    const secrets = Object.entries(runtime.getSlice(name) ?? {})
      .filter(([key, value]) => !read.has(key) && !saved.includes(key) && looksSecret(key, value))
      .map(([key]) => key);
    if (!secrets.length) continue;
    const advice = howToWithhold(source, membersByName.get(name) ?? []);
    const caveat = isSent(source)
      ? ' A link sends it, so all is well if the other end needs it.'
      : '';
    for (const key of secrets) {
      yield {
        code: 'exposed-secret',
        severity: isSent(source) ? 'info' : 'warning',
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
  unknownTargets,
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
    names: instanceNames(),
    membersByName: groupBy(runtime.members.keys(), ({ name }) => name),
    rulesByObserver: groupBy(wiring.rules, ({ observer }) => observer),
    rulesBySource: groupBy(wiring.rules, ({ source }) => source),
  };
  const isInfo = ({ severity }: Finding): number => Number(severity === 'info');
  return CHECKS.flatMap((check) => [...check(page)]).sort(
    (first, second) => isInfo(first) - isInfo(second),
  );
}

/**
 * Checks the page's wiring as it is right now, and lists the likely reasons for a rule to stay
 * quiet or a message to go unheard, and the secrets that are saved, or published for no rule.
 * Warnings come first.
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
