/** The check of `diagnose` for rules with `into`. */
import type { Member } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { closestAmong } from './closest.js';
import type { Finding, Page } from './findings.js';

/** Its initial keys, since a misspelt `into` has added itself to the present ones. */
function targetsOf({ initialState, instance }: Member): string[] {
  // An element's initial state lacks a property whose getter threw.
  const type = instance?.constructor as { elementProperties?: Map<unknown, unknown> } | undefined;
  const properties = [...(type?.elementProperties?.keys() ?? [])];
  return [...Object.keys(initialState!), ...properties.filter((key) => typeof key === 'string')];
}

export function* unknownTargets({ rulesByObserver, membersByName }: Page): Iterable<Finding> {
  for (const [name, rules] of rulesByObserver) {
    if (!rules.some(({ into }) => into)) continue;
    // Any other observer gets the value in `diff`, under whatever name, or has yet to show its state.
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
