/** While `StruxInputMap` is empty, any observer, input and method compiles, whatever the other maps hold. */
import {
  StruxElement,
  clear,
  publish,
  wire,
  type CallRule,
  type Rules,
  type SourceName,
} from 'strux';

wire({
  Anybody: {
    Cart: { count: { call: 'show', when: (now, before) => now !== before, map: (n) => n + 1 } },
    Catalogue: { page: [{ into: 'page', map: (page) => page + 1 }, { call: 'scrollUp' }] },
  },
});
declare const calls: readonly CallRule<number>[];
StruxElement.takesStateWhen({ Cart: { count: calls } });
// @ts-expect-error -- A method is named, not given.
wire({ Anybody: { Cart: { count: { call: () => {} } } } });
// @ts-expect-error -- A rule has one verb.
wire({ Anybody: { Cart: { count: { call: 'show', into: 'count' } } } });
// @ts-expect-error -- Only a method's rule has `when`.
wire({ Anybody: { Cart: { count: { into: 'count', when: () => true } } } });

// Helpers that know only `Rules` and `SourceName`.
export const wireAll: (wiring: Record<string, Rules>) => () => void = wire;
export const wireOne = <Source extends SourceName>(rules: Rules<Source>) => wire({ A: rules });
export const nameOf = (...[name]: Parameters<typeof clear>): SourceName => name;
export const publishAgain: typeof publish = (name, patch) => publish(name, patch);
export class Logged extends StruxElement {
  static takesStateWhen(rules: Rules) {
    return super.takesStateWhen(rules);
  }
}
