import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, fixtures } from '../support/compile.js';
import { assertReadable, program } from '../types/mistakes.js';

for (const [title, name] of [
  ['with all three maps, both halves of a rule are checked', 'inputs.ts'],
  ['what gives or calls methods, or sets inputs, is checked against the input map', 'methods.ts'],
  ['with only an input map, inputs are checked and any source compiles', 'input-map.ts'],
]) {
  test(title, () => assert.equal(compile(fixtures(name, 'type-of.ts')), ''));
}

test('both halves are also checked under exactOptionalPropertyTypes', () => {
  const options = { exactOptionalPropertyTypes: true, skipLibCheck: false };
  assert.equal(compile(fixtures('input-map.ts', 'type-of.ts'), options), '');
});

const STATES = 'interface StruxStateMap { Cart: { count: number }; Catalogue: { page: number } }';
const EVENTS = 'interface StruxEventMap { Catalogue: { add: (id: string) => number } }';

for (const [title, maps] of [
  ['no map', ''],
  ['a state map', STATES],
  ['an event map', EVENTS],
  ['a state map and an event map', `${STATES}\n${EVENTS}`],
]) {
  test(`with ${title}, any observer, input and method compiles`, () => {
    const files = { ...fixtures('no-input-map.ts'), 'maps.ts': `declare global { ${maps} }` };
    assert.equal(compile(files, { declaration: true }), '');
  });
}

test('a contract of zod, valibot or ArkType fills the maps, beside entries written by hand', () => {
  const packages = ['zod', 'valibot', 'arktype'];
  assert.equal(compile(fixtures('contracts.ts', 'type-of.ts'), { packages }), '');
});

test('each mistake gets one error, which points at it and says what is wrong', () => {
  assertReadable(compile({ 'mistakes.ts': program }));
});
