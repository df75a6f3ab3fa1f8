/** Only the shell and the frame know which teams there are. */
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/entries.mjs';

const demo = join(root, 'demo');
const read = (...path) => readFileSync(join(demo, ...path), 'utf8');

/** The names in each team's contract. */
const namesByTeam = Object.fromEntries(
  readdirSync(demo)
    .filter((team) => existsSync(join(demo, team, 'contract.ts')))
    .map((team) => [team, read(team, 'contract.ts').match(/(?<=export const )\w+/g)]),
);

/** The other teams' names in some code, also in its comments. A label such as `<dt>Shipping</dt>` is none. */
function foreignNames(team, code) {
  return Object.entries(namesByTeam)
    .flatMap(([owner, names]) => (owner === team ? [] : names))
    .filter((name) => new RegExp(`\\b${name}\\b(?!</)`).test(code));
}

test('each team has a contract for its own names', () => {
  assert.deepEqual(namesByTeam, {
    care: ['CarePlan'],
    cart: ['Cart', 'Badge'],
    catalogue: ['Catalogue', 'Filter'],
    checkout: ['Checkout'],
    recent: ['Recent'],
    shipping: ['Shipping'],
  });
});

for (const folder of [...Object.keys(namesByTeam), 'shared']) {
  test(`the code in ${folder} names no other team`, () => {
    const files = readdirSync(join(demo, folder), { recursive: true }).filter((file) =>
      /\.(js|tsx?|vue|html)$/.test(file),
    );
    assert.notDeepEqual(files, []);
    const found = files.flatMap((file) =>
      foreignNames(folder, read(folder, file)).map((name) => `${file}: ${name}`),
    );
    assert.deepEqual(found, []);
  });
}

test('a name is found as a string, as a key and as a property', () => {
  assert.deepEqual(foreignNames('cart', "if (source === 'Catalogue') add();"), ['Catalogue']);
  assert.deepEqual(foreignNames('checkout', 'takesStateWhen({ Shipping: rules })'), ['Shipping']);
  assert.deepEqual(foreignNames('shipping', 'quote(appState.Cart?.subtotal)'), ['Cart']);
});
