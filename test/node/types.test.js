import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { entries } from '../../scripts/entries.mjs';
import { compile } from '../support/compile.js';

const fixture = (name) => ({
  [name]: readFileSync(new URL(`../types/${name}`, import.meta.url), 'utf8'),
});

test('with an empty state map, any name compiles, and so do the declarations themselves', () => {
  assert.equal(compile(fixture('open.tsx'), { skipLibCheck: false, declaration: true }), '');
});

test('with a state map, right code compiles and wrong code does not', () => {
  assert.equal(compile(fixture('mapped.tsx'), { packages: ['rxjs', 'svelte'] }), '');
});

test("Vue's composables are checked against a state map", () => {
  assert.equal(compile({ ...fixture('vue.ts'), ...fixture('type-of.ts') }), '');
});

test("Angular's functions are checked against a state map", () => {
  assert.equal(compile({ ...fixture('angular.ts'), ...fixture('type-of.ts') }), '');
});

for (const entry of Object.keys(entries)) {
  test(`the declarations of ${entry} compile alone, where RxJS is not installed`, () => {
    const program = `
      export * from '${entry}';
      // @ts-expect-error -- RxJS would declare Symbol.observable for them.
      export type { Observable } from 'rxjs';`;
    assert.equal(compile({ 'index.ts': program }, { skipLibCheck: false }), '');
  });
}

test('a library that emits declarations can export a selection', () => {
  const program = `
    import { select } from 'strux/core';
    export const count = select('Cart', 'count');`;
  assert.equal(compile({ 'index.ts': program }, { declaration: true }), '');
});

test('a typo in the wiring gets one error that suggests the right name', () => {
  const errors = compile({
    'wiring.ts': `
      import { wire } from 'strux/core';
      declare global { interface StruxStateMap { Basket: { count: number } } }
      wire({ Badge: { Baskett: { count: true } } });
      wire({ Badge: { Basket: { counts: true } } });
      wire({ Badge: { Basket: { count: ['allways', true] } } });`,
  });
  const lines = errors.split(/^(?=wiring\.ts)/m);
  assert.equal(lines.length, 3, errors);
  assert.match(lines[0], /'Baskett'.*Did you mean to write 'Basket'/);
  assert.match(lines[1], /'counts'.*Did you mean to write 'count'/);
  assert.match(lines[2], /"allways".*Did you mean '"always"'/);
});
