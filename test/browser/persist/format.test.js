import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { publish } from 'strux/core';
import { persist } from 'strux/persist';
import { reset } from 'strux/testing';
import { nextTask, takeErrors } from '../support/page.js';
import {
  announce,
  entriesOf,
  expectOneReport,
  HEAD,
  memoryStorage,
  savedIn,
  seed,
  slice,
} from './support/storage.js';

const ITEM = `${HEAD}:g:1:a`;
const start = (storage) => persist('Cart', { keys: ['a', 'b'], storage });
const nested = (depth) => (depth ? [nested(depth - 1)] : 0);

/** Tells apart what a deep comparison does not: the order of entries, and own keys from inherited. */
function spell(value) {
  if (typeof value !== 'object' || !value) return [typeof value, value];
  if (value instanceof Date) return ['Date', value.getTime()];
  const parts = Symbol.iterator in value ? [...value] : Object.entries(value);
  return [Object.getPrototypeOf(value).constructor.name, parts.map(spell)];
}

function saveAndReload(patch) {
  const storage = memoryStorage();
  const stop = start(storage);
  publish('Cart', patch);
  stop();
  reset();
  start(storage);
  const loaded = slice();
  reset();
  return loaded;
}

// A sample is never edited: it stands for what users have in their browsers.
describe('the sample of format 1', () => {
  const values = {
    plain: { lines: [{ sku: 'tea', count: 2.5 }], paid: false, coupon: null },
    text: ['2020-01-02T00:00:00.000Z', 'NaN', 'é\n\ud800'],
    numbers: [NaN, Infinity, -Infinity, -0, -(2n ** 64n)],
    dates: [new Date('2020-01-02'), new Date(NaN)],
    collections: new Map([[1, new Set(['a', undefined])]]),
    escaped: [
      { $: 'Date', v: 0 },
      { ['__proto__']: { x: 1 }, constructor: 2 },
    ],
    nothing: undefined,
    'a:b': true,
  };
  const options = { keys: [...Object.keys(values), 'unsaved'], prefix: 'user:1%', version: 2 };
  const read = async () => (await fetch(new URL('samples/format-1.json', import.meta.url))).json();

  it('opens whole', async () => {
    persist('Shop:Cart', { ...options, storage: memoryStorage(await read()) });
    expect(spell(slice('Shop:Cart'))).to.eql(spell(values));
  });

  it('is what this release writes', async () => {
    const storage = memoryStorage();
    const stop = persist('Shop:Cart', { ...options, storage });
    publish('Shop:Cart', values);
    stop();
    const head = 'strux:user%3A1%25:Shop%3ACart';
    expect(savedIn(storage, head)).to.eql(savedIn(memoryStorage(await read()), head));
  });
});

describe('values', () => {
  it('come back as they were', () => {
    const anything = fc.anything({
      key: fc.oneof(fc.string(), fc.constantFrom('$', 'v', '__proto__', 'constructor', 'toJSON')),
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withObjectString: true,
      maxDepth: 4,
    });
    fc.assert(
      fc.property(anything, (a) => void expect(spell(saveAndReload({ a }))).to.eql(spell({ a }))),
      { seed: 1, numRuns: 500 },
    );
    expect(saveAndReload({ a: nested(100) })).to.eql({ a: nested(100) });
  });

  const cycle = {};
  cycle.self = cycle;
  const doubled = (times) => (times ? Array(2).fill(doubled(times - 1)) : 0);
  for (const [what, a, message] of [
    ['a function', [() => {}], /holds a function/],
    ['a node', { node: document.body }, /HTMLBodyElement/],
    ['an instance', new (class Line {})(), /instance of a class/],
    ...[Array, Map, Set, Date].map((Base) => [
      `an instance of a subclass of ${Base.name}`,
      new (class extends Base {})(),
      /instance of a class/,
    ]),
    ['a cycle', cycle, /contains itself/],
    ['101 levels', nested(101), /more than 100 levels/],
    ['a huge string', 'x'.repeat(4_000_000), /the limit is/],
    ['a huge BigInt', 10n ** 10_000n, /10,000 digits/],
    ['a few arrays that are huge when written out', doubled(60), /parts/],
  ]) {
    it(`reports ${what}, and saves the other keys`, () => {
      expect(saveAndReload({ a, b: 1 })).to.eql({ b: 1 });
      expectOneReport(message);
    });
  }

  it('reports a key once, keeps its last saved value, and saves its next', async () => {
    start();
    const saved = [];
    for (const a of [1, () => {}, Symbol(), 2]) {
      publish('Cart', { a });
      await nextTask();
      saved.push(savedIn().a);
    }
    expect(saved).to.eql([1, 1, 1, 2]);
    expectOneReport(/cannot save "a"/);
  });
});

describe('unreadable text', () => {
  for (const [what, address, text] of [
    ['a malformed head', HEAD, '{oops'],
    ['a head of the wrong shape', HEAD, '{"format":1,"keys":3}'],
    ['an empty item', ITEM, ''],
    ['an unknown type', ITEM, '[1,"w",{"$":"Function","v":"alert(1)"}]'],
    ['a deep item', ITEM, `[1,"w",${'['.repeat(100_000)}${']'.repeat(100_000)}]`],
    ['a huge item', ITEM, `[1,"w","${'x'.repeat(4_000_000)}"]`],
  ]) {
    it(`sets ${what} aside, beside what is there, and saving goes on`, async () => {
      const aside = `${HEAD}:unreadable:`;
      const storage = memoryStorage({ ...entriesOf({ a: 1 }), [address]: text, [aside + 0]: 'x' });
      start(storage);
      publish('Cart', { a: 2 });
      await nextTask();
      expectOneReport(/cannot read the text at "strux::Cart/);
      expect([storage.getItem(aside + 0), storage.getItem(aside + 1) === text]).to.eql(['x', true]);
      expect(savedIn(storage)).to.eql({ a: 2 });
    });
  }

  it('is moved if there is no room for a copy, and stays if there is none for that', async () => {
    for (const [room, address] of [
      [1500, `${HEAD}:unreadable:0`],
      [0, ITEM],
    ]) {
      const text = 'x'.repeat(1000);
      const storage = memoryStorage({ ...entriesOf({ a: 1 }), [ITEM]: text });
      const { setItem } = storage;
      storage.setItem = (key, value) => {
        storage.room = key === ITEM ? Infinity : room;
        setItem.call(storage, key, value);
      };
      start(storage);
      publish('Cart', { a: 2 });
      await nextTask();
      expect([storage.getItem(address), takeErrors().length]).to.eql([text, room ? 1 : 2]);
      reset();
    }
  });

  it('does not take a damaged head for a removal', () => {
    seed({ a: 1 });
    start();
    localStorage.setItem(HEAD, 'null');
    announce();
    expectOneReport(/cannot read/);
    expect([slice(), savedIn()]).to.eql([{ a: 1 }, { a: 1 }]);
  });

  it('never throws, pollutes or loses a text, and reports it at most once', () => {
    const { tagged } = fc.letrec((tie) => ({
      tagged: fc.record({
        $: fc.constantFrom('Date', 'Map', 'Set', 'Object', 'BigInt', 'Number', '__proto__', 1),
        v: fc.oneof(
          { maxDepth: 3 },
          fc.jsonValue({ maxDepth: 2 }),
          fc.constant([['__proto__', { polluted: true }]]),
          fc.array(fc.oneof(tie('tagged'), fc.tuple(fc.string(), tie('tagged'))), { maxLength: 2 }),
        ),
      }),
    }));
    const valid = entriesOf({ a: { $: 'Map', v: [[1, { $: 'Date', v: 0 }]] }, b: 1 });
    const damaged = (text) =>
      fc
        .tuple(fc.nat(text.length), fc.nat(3), fc.string({ maxLength: 2 }))
        .map(([at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut));
    const items = tagged.map((value) => JSON.stringify([1, 'w', value]));
    const cases = fc
      .constantFrom(HEAD, ITEM)
      .chain((address) =>
        fc.tuple(fc.constant(address), fc.oneof(fc.json(), items, damaged(valid[address]))),
      );
    fc.assert(
      fc.property(cases, ([address, text]) => {
        const storage = memoryStorage({ ...valid, [address]: text });
        start(storage);
        const [loaded, errors] = [slice(), takeErrors()];
        reset();
        expect(errors.length).to.be.at.most(1);
        expect([...storage.texts.values()]).to.include(text);
        expect({}.polluted ?? loaded?.a?.polluted).to.equal(undefined);
        if (address !== ITEM) return;
        expect(Object.keys(loaded)).to.eql(errors.length ? ['b'] : ['a', 'b']);
      }),
      { seed: 2, numRuns: 2000 },
    );
  });
});
