import { expect } from '@open-wc/testing';
import { publish } from 'strux';
import '../support/page.js';
import { openPanel } from './panel.js';

function cyclic() {
  const value = { id: 1 };
  value.self = value;
  return value;
}

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

const CASES = [
  ['text', 'a "b"', '"a \\"b\\""'],
  ['a huge text', 'x'.repeat(1e7), `"${'x'.repeat(77)}…"`],
  ['a text that would be cut within an emoji', ['😀'.repeat(50)], `["${'😀'.repeat(9)}…"]`],
  [
    'primitives',
    [null, undefined, -0, 12n, Symbol('s')],
    '(5) [null, undefined, -0, 12n, Symbol(s)]',
  ],
  ['a huge array', Array(1e6).fill(0), '(1000000) [0, 0, 0, 0, 0, …]'],
  ['a deep object', { a: { b: { c: 1 } } }, '{a: {b: {…}}}'],
  ['a cycle', cyclic(), '{id: 1, self: (circular)}'],
  ['an object with no prototype', Object.create(null), '{}'],
  [
    'an instance',
    new (class Money {
      cents = 5;
    })(),
    'Money {cents: 5}',
  ],
  ['a map', new Map([['a', 1]]), 'Map(1) [(2) ["a", 1]]'],
  ['a set', new Set('abcdefg'), 'Set(7) ["a", "b", "c", "d", "e", …]'],
  ['a typed array', new Uint8Array(2), 'Uint8Array(2) [0, 0]'],
  ['a function', cyclic, 'ƒ cyclic()'],
  ['dates', [new Date(0), new Date(NaN)], '(2) [1970-01-01T00:00:00.000Z, Invalid Date]'],
  ['an error and a pattern', [new TypeError('no'), /a/g], '(2) [TypeError: no, /a/g]'],
  ['an element', Object.assign(document.createElement('p'), { id: 'note' }), '<p#note>'],
  ['host objects', [window, Promise.resolve()], '(2) [Window, Promise]'],
  [
    'a getter, without calling it',
    {
      get total() {
        return expect.fail();
      },
    },
    '{total: (getter)}',
  ],
  ['a revoked proxy', revoked(), '(unreadable)'],
];

describe('the inspector previews', () => {
  for (const [title, value, expected] of CASES) {
    it(title, async () => {
      publish('Source', { value });
      const panel = await openPanel();
      await panel.click('State');
      expect(panel.texts('.value')).to.eql([`value: ${expected}`]);
    });
  }
});
