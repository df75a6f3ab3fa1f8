/** Helpers over any source, as they could be written for 2.0.0. They compile with or without a state map. */
import {
  observe,
  publish,
  wire,
  type Delivery,
  type Diff,
  type Handler,
  type Rule,
  type Rules,
  type SourceName,
  type StateOf,
  type Validator,
} from 'strux';

export function republish<Source extends SourceName>(source: Source, diff: Diff<Source>) {
  publish(source, diff);
}
export const toDiff = <Source extends SourceName>(patch: Partial<StateOf<Source>>): Diff<Source> =>
  patch;
export function read<Source extends SourceName, Key extends keyof StateOf<Source>>(
  diff: Diff<Source>,
  key: Key,
): StateOf<Source>[Key] | undefined {
  return diff[key];
}
export function watch<Source extends SourceName>(rules: Rules<Source>, _handler: Handler<Source>) {
  return rules;
}
export function rulesOf<Source extends SourceName>(rules: Rules<Source>, source: Source) {
  return rules[source];
}
export const sourceOf = (...[, source]: Delivery): SourceName => source;

declare const rule: Rule<number>;
declare const anyRule: Rule;
declare const validator: Validator<number>;
declare const rules: Rules;
wire({ A: { Cart: { count: rule } }, B: { Cart: { count: anyRule } }, C: rules });
observe({ Cart: { count: validator } }, () => {});
observe(rules, () => {});

const pair = ['always', true] as const;
declare const mutablePair: ['change', Validator<number>];
wire({ A: { Cart: { count: pair } }, B: { Cart: { count: mutablePair } } });
export const always = <Value>(test: Validator<Value>): Rule<Value> => ['always', test];
export function onKey<Source extends SourceName>(source: Source, key: keyof StateOf<Source>) {
  const rules: Rules<Source> = {};
  return rules[source]?.[key];
}
export function forward<Source extends SourceName>(rules: Rules<Source>) {
  return observe(rules, () => {});
}
