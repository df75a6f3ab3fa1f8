import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, fixtures } from '../support/compile.js';

const declare = (map, body) => `declare global { interface ${map} { ${body} } }`;
const STATES = {
  'states.ts': declare('StruxStateMap', 'Cart: { count: number }; Catalogue: { page: number }'),
};
const EVENTS = {
  'events.ts': declare(
    'StruxEventMap',
    'Catalogue: { viewed: string; add: (id: string) => number; closed: void }',
  ),
};

for (const [title, name] of [
  ['with both maps, right code compiles and wrong code does not', 'both-maps.tsx'],
  ['with only an event map, events are checked and any state compiles', 'event-map.ts'],
  ['a payload may be left out only if its type says so', 'payloads.ts'],
  ['a link takes a name that only sends events', 'link-names.ts'],
]) {
  test(title, () => assert.equal(compile(fixtures(name, 'type-of.ts')), ''));
}

test('with neither map, any event, request and rule compiles, and so do generic helpers', () => {
  const wiring = `
    import { wire } from 'strux/core';
    wire({ Cart: { Shop: { add: { answer: true }, buy: { answer: (item) => item.id } } } });`;
  assert.equal(compile({ ...fixtures('no-event-map.ts', 'generic.ts'), 'wiring.ts': wiring }), '');
});

test('with only a state map, any event compiles, and so do generic helpers', () => {
  assert.equal(compile({ ...fixtures('no-event-map.ts', 'generic.ts'), ...STATES }), '');
});

test('a request that is emitted, or an event that is requested, names the other function', () => {
  const errorOf = (call) =>
    compile({ ...EVENTS, 'send.ts': `import { emit, request } from 'strux/core'; ${call};` });
  assert.match(errorOf("emit('Catalogue', 'add', 'fern')"), /DeclareThisEventOrUseRequest/);
  assert.match(errorOf("request('Catalogue', 'viewed', 'fern')"), /DeclareThisRequestOrUseEmit/);
});

for (const [title, maps] of [
  ['neither map', {}],
  ['an event map', EVENTS],
  ['both maps', { ...STATES, ...EVENTS }],
]) {
  test(`with ${title}, a library can export what it builds, and Strux's declarations compile`, () => {
    const options = { declaration: true, skipLibCheck: false, exactOptionalPropertyTypes: true };
    assert.equal(compile({ ...fixtures('library.ts'), ...maps }, options), '');
  });
}
