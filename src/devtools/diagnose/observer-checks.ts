/** The checks of `diagnose` for where a rule's value goes: into a key, to a method or to a handler. */
import type { Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { hasMethod } from '../../core/util/methods.js';
import { groupBy } from '../collections.js';
import { lacksHandler } from '../wiring/observers.js';
import { contractKeys } from '../wiring/sources.js';
import { closestAmong } from './closest.js';
import { list, verdict, type Finding, type Page } from './findings.js';

/** The keys that `into` may set. Only initial keys count, since a misspelt `into` adds its own key. */
function inputsOf({ initialState, instance }: Member): string[] {
  // An element's initial state lacks a property whose getter threw.
  const type = instance?.constructor as { elementProperties?: Map<unknown, unknown> } | undefined;
  const properties = [...(type?.elementProperties?.keys() ?? [])];
  return [...Object.keys(initialState!), ...properties.filter((key) => typeof key === 'string')];
}

export function* unknownInputs({ rulesByObserver, membersByName }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    if (!rules.some(({ into }) => into)) continue;
    // Check only members whose state `into` sets, and whose initial state is known. The others get
    // the value in `diff`, where any key will do.
    const members = membersByName.get(name)?.filter((each) => each.fill && each.initialState) ?? [];
    const inputs = new Set(members.flatMap(inputsOf));
    const closest = closestAmong(inputs);
    const inForce = members.flatMap((member) => runtime.members.get(member)!.rules);
    for (const [into, [rule]] of groupBy(inForce, (each) => each.into)) {
      if (!into || inputs.has(into)) continue;
      const fact = `The rule of "${name}" for ${rule!.source}.${rule!.key} goes into "${into}", which is not among the reactive properties or the initial state of "${name}".`;
      const keys = inputs.size ? ` Its keys are ${list([...inputs])}.` : '';
      const advice = `Declare it there, if only as undefined, or correct the rule.${keys}`;
      const { message } = verdict(fact, closest(into), advice);
      yield { code: 'unknown-target', severity: 'warning', name, message };
    }
  }
}

/** The names of a member's methods, also inherited ones. No getter is called. */
function methodsOf(member: Member): string[] {
  const names: string[] = [];
  let owner = member.methods ?? member.instance;
  for (
    ;
    owner && owner !== globalThis.HTMLElement?.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (value && hasMethod(member, key)) names.push(key);
  }
  return names;
}

export function* unknownMethods({ rulesByObserver, membersByName }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    const members = membersByName.get(name);
    if (!members) continue;
    // A name's hooks may load apart, so trust the contract until a class or some methods are there.
    const hasLoaded = members.some(({ methods, instance }) => methods ?? instance);
    const listed = contractKeys(name, 'method');
    const promised = hasLoaded ? [] : listed;
    for (const [method, [rule]] of groupBy(rules, (each) => each.method)) {
      if (!method || promised.includes(method)) continue;
      if (members.some((member) => hasMethod(member, method))) continue;
      const likely = closestAmong(new Set([...members.flatMap(methodsOf), ...promised]))(method);
      const fact = `The rule of "${name}" for ${rule!.source}.${rule!.key} calls "${method}", but "${name}" has no such method.`;
      const advice =
        'Add the method to the class, or give it with exposeMethods or a methods hook.';
      // If the contract agrees with the rule, the misspelling is the component's.
      const { message } =
        likely && listed.includes(method)
          ? { message: `${fact} Its contract lists "${method}", so rename its "${likely}".` }
          : verdict(fact, likely, advice);
      yield { code: 'unknown-target', severity: 'warning', name, message };
    }
  }
}

export function* contestedInputs({ rulesByObserver }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    const ofState = rules.filter(({ into, kind }) => into && !kind);
    for (const [into, rivals] of groupBy(ofState, (rule) => rule.into)) {
      const keys = rivals.map(({ source, key }) => `${source}.${key}`);
      if (new Set(keys).size < 2) continue;
      const message = `"${name}" takes several state keys into "${into}": ${list(keys)}. The last to change wins, so load order can decide what "${name}" shows. If that matters, give each a key of its own.`;
      yield { code: 'contested-input', severity: 'info', name, message };
    }
  }
}

/** Whether the member needs a handler and has none. A class of 2.0.0 needs one even for `into`. */
function missesHandler(member: Member): boolean {
  const { rules } = runtime.members.get(member)!;
  return (
    lacksHandler(member) && rules.some(({ into, method }) => !method && !(into && member.fill))
  );
}

export function* missingHandlers({ rulesByObserver, membersByName }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    const members = membersByName.get(name);
    if (!members) continue;
    const finding = { code: 'no-handler', severity: 'warning', name } as const;
    const canFill = members.some((member) => !!member.fill);
    const unserved = rules.find(({ into, method }) => !method && !(into && canFill));
    if (members.some(missesHandler)) {
      const message = `"${name}" has rules, but no componentTakesState method to receive their changes. Add that method, or check its spelling.`;
      yield { ...finding, message };
    } else if (unserved && members.every((each) => ['state', 'methods'].includes(kindOf(each)))) {
      const message = `"${name}" has a rule for ${unserved.source}.${unserved.key}, but no handler to receive it. A state hook takes only rules with into, and methods take only rules that name them. Change the rule, or add useTakesState({}, handler, { name: "${name}" }).`;
      yield { ...finding, message };
    }
  }
}
