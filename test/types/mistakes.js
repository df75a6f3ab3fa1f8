/** Wrong code, and what its error has to say. A `^` marks the place that the error points at. */
import assert from 'node:assert/strict';

const MISTAKES = [
  [
    `wire({ ^Bagde: { Cart: { count: true } } })`,
    /'Bagde'.*StruxInputMap.*Did you mean to write 'Badge'/,
  ],
  [`wire({ Badge: { Cart: { ^cuont: true } } })`, /'cuont'.*Did you mean to write 'count'/],
  [
    `wire({ Badge: { Cart: { count: { ^into: 'lable', map: (n) => n.toFixed() } } } })`,
    /"lable".*DeclareThisInputInStruxInputMap.*Did you mean '"label"'/,
  ],
  [
    `wire({ Badge: { Cart: { ^count: { into: 'label' } } } })`,
    /RuleFor<"Badge", "Cart", "count", number>.*'map' is missing.*\(value: number\) => string/s,
  ],
  [
    `wire({ Badge: { Cart: { count: { into: 'label', map: (n) => ^n } } } })`,
    /'number' is not assignable to type 'string'/,
  ],
  [
    `wire({ Badge: { Cart: { count: [{ into: 'count' }, { ^into: 'lable' }] } } })`,
    /"lable".*Did you mean '"label"'/,
  ],
  [
    `wire({ Badge: { Cart: { count: [^{ into: 'label' }, { into: 'count' }] } } })`,
    /NeedsMap<"into", "label", number, string>/,
  ],
  [
    `wire({ Badge: { Cart: { count: { ^call: 'flash' } } } })`,
    /"flash".*DeclareThisInputInStruxInputMap/,
  ],
  [
    `wire({ Cart: { Cart: { ^count: { call: 'save' } } } })`,
    /RuleFor<"Cart", "Cart", "count", number>.*NeedsMap<"call", "save", number, string>/s,
  ],
  [
    `wire({ Cart: { Shop: { ^buy: { answer: 'save' } } } })`,
    /RuleFor<"Cart", "Shop", "buy", string>.*WrongReply<"save", void, number>/s,
  ],
  [`wire({ Cart: { Shop: { viewed: { ^answer: 'save' } } } })`, /OnlyARequestCanBeAnswered/],
  [`publish(^'Form', {})`, /"Form".*DeclareThisNameInStruxStateMap/],
  [`clear(^'Form')`, /"Form".*DeclareThisNameInStruxStateMap/],
  [`select(^'Form', 'count')`, /"Form".*DeclareThisNameInStruxStateMap/],
  [`emit(^'Form', 'viewed', 'fern')`, /"Form".*DeclareThisNameInStruxEventMap/],
  [
    `useStruxState(^'Form', { draft: '' })`,
    /"Form"(?=.*NameInStruxStateMap)(?=.*NameInStruxInputMap)/,
  ],
];

const HEAD = `
  import { clear, emit, publish, select, useStruxState, wire } from 'strux/react-bridge';
  declare global {
    interface StruxStateMap { Cart: { count: number }; User: { name: string } }
    interface StruxEventMap { Shop: { viewed: string; buy: (id: string) => number } }
    interface StruxInputMap { Badge: { count: number; label: string }; Cart: { save(id: string): void } }
  }`.split('\n');

/** The text of `mistakes.ts`, with one mistake on each line. */
export const program = [...HEAD, ...MISTAKES.map(([code]) => `${code.replace('^', '')};`)].join(
  '\n',
);

/** Checks what a compiler has printed for `program`. */
export function assertReadable(output) {
  const errors = output.split(/^(?=mistakes\.ts)/m);
  assert.equal(errors.length, MISTAKES.length, output);
  for (const [index, [code, message]] of MISTAKES.entries()) {
    const place = `mistakes.ts(${HEAD.length + index + 1},${code.indexOf('^') + 1})`;
    assert.ok(errors[index].startsWith(place), `${code}\n${errors[index]}`);
    assert.match(errors[index], message);
  }
}
