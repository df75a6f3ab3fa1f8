/** The development build, in which the shell and the frame check the teams' contracts. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildTeam } from '../../scripts/demo-server.mjs';
import { setUpShop } from '../support/shop-test.js';
import { EMPTY_SHOP, eventually } from '../support/shop.js';

process.env.NODE_ENV = 'development';
const { demo, page, problems, shop, emptyStorage } = await setUpShop();

/** Lit's development build announces itself on every page. */
const reports = () => problems.filter((problem) => !problem.startsWith('Lit is in dev mode'));

async function openShop() {
  await emptyStorage();
  problems.length = 0;
  await page.goto(demo.url);
  for (const frame of page.frames()) {
    await frame.waitForFunction(() => document[Symbol.for('strux')].contractCalls.size);
  }
}

/** Serves a build of one team in which `before` has become `after`, as if that team had deployed. */
async function deploy(context, team, before, after) {
  const transform = (code, id) =>
    id.includes(`/demo/${team}/`) ? code.replace(before, after) : null;
  const [{ code }] = await buildTeam(team, {
    plugins: [{ name: 'edit', enforce: 'pre', transform }],
  });
  assert.notEqual(code, demo.outputs[team][0].code);
  await page.route(`**/${team}.js`, (route) =>
    route.fulfill({ body: code, contentType: 'text/javascript' }),
  );
  context.after(() => page.unrouteAll());
}

test('every team keeps its contract through a purchase and a reload', async () => {
  await openShop();
  await shop.button('For shade').click();
  for (const name of ['Fern', 'Pilea']) {
    await shop.view(name);
    await shop.add(name);
  }
  await page.reload();
  await shop.openCarePlan();
  await shop.view('Fern');
  await shop.shows({
    care: ['Fern', 'Water twice a week', 'Pilea', 'Water once a week'],
    recent: ['Fern', 'Pilea'],
    checkout: ['€32.00', '€4.90', '€36.90'],
  });
  await shop.placeOrder.click();
  await shop.shows({ ...EMPTY_SHOP, status: ['Order placed: €36.90'] });
  assert.deepEqual(reports(), []);
});

test('a cart whose count has become a string is reported by name and key', async (context) => {
  await deploy(context, 'cart', /count: (.*),/, 'count: String($1),');
  await openShop();
  await shop.add('Fern');
  await shop.shows({ badge: ['Cart 1'], checkout: ['€18.00', '€4.90', '€22.90'] });

  const subjects = reports().map(
    (report) => /\[strux\] (.*) \(.*received string/.exec(report)?.[1],
  );
  // The page and the frame each report the cart's value.
  assert.deepEqual(
    subjects.sort((first, second) => first.localeCompare(second)),
    [
      'The value of Cart.count breaks the contract of Cart',
      'The value of Cart.count breaks the contract of Cart',
      'The value that the rule for Cart.count gives Badge.count breaks the contract of Badge',
    ],
  );
});

test("a care plan that reorders the cart's lines throws, and the cart keeps its order", async (context) => {
  await deploy(context, 'care', 'lines.map(', 'lines.reverse().map(');
  await openShop();
  for (const name of ['Fern', 'Aloe']) await shop.add(name);
  await shop.openCarePlan();
  await eventually(() => reports().some((report) => report.includes('read only')), true);

  await shop.add('Fern');
  await shop.shows({ cart: ['Fern €36.00 − 2 +', 'Aloe €9.50 − 1 +'] });
});
