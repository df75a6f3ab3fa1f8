/** Works out what `into` will bring a component, so that its first render can show that. */
import { addToGroup } from '../groups.js';
import { getOwn, setOwn } from '../own.js';
import type { IntoPreview, Member, Rule } from '../protocol.js';
import { ownersOf } from './membership.js';
import { memoryOf } from './memory.js';
import type { Engine } from './state.js';

/** In the order in which catching up applies them: of two rules into one key, the later change wins. */
function intoRulesOf({ rules, intoOrder }: Engine, member: Member): Rule[] {
  const inForce = new Map<string, Rule>();
  for (const owner of ownersOf(member)) {
    for (const rule of rules.of(owner) ?? []) inForce.set(rule.id, rule);
  }
  const bySource = new Map<string, Rule[]>();
  for (const rule of inForce.values()) {
    if (rule.into) bySource.set(rule.source, [...(bySource.get(rule.source) ?? []), rule]);
  }
  return [...bySource.values()]
    .sort((first, second) => intoOrder.timeOf(first) - intoOrder.timeOf(second))
    .flat();
}

export function previewInto(engine: Engine, member: Member): IntoPreview | undefined {
  if (engine.intoOrder.isEmpty) return undefined;
  let values: Record<string, unknown> = {};
  const rules = new Map<string, Set<Rule>>();
  for (const rule of intoRulesOf(engine, member)) {
    const { source, key, into, intoId, map } = rule;
    const slice = engine.store.get(source) ?? {};
    if (Object.hasOwn(slice, key)) {
      try {
        values = setOwn(values, into!, map ? map(slice[key]) : slice[key]);
      } catch {
        // Catching up asks `map` again, and reports the error.
        continue;
      }
      memoryOf(engine, member).set(intoId!, slice[key]);
    } else if (member.isShared && engine.clearCounts.has(source)) {
      // The member's name may still hold what the rule gave an earlier instance before the `clear`.
      values = setOwn(values, into!, getOwn(member.initialState ?? {}, into!));
    } else {
      continue;
    }
    addToGroup(rules, into!, rule);
  }
  return rules.size ? { values, rules } : undefined;
}
