/** Whose engine runs, by the code that calls a handler and not by what the runtime says of itself. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { isBuildNewerThan } from '../support/compatibility/copies.js';
import { describeInBrowser, VERSIONS } from '../support/compatibility/suite.js';

const COPIES = [...VERSIONS, 'build', 'twin', 'next', 'nextProtocol'];

/**
 * Runs in the browser. After each load, every copy so far publishes, and the step lists the copies
 * whose code has called the first copy's handler.
 */
function loadInTurn(order) {
  const loaded = [];
  const objects = new Set();
  let callers;
  let count = 0;

  function handler() {
    callers.push(/copy-([\w.]+)\.js/.exec(new Error().stack)[1]);
  }

  const steps = order.map((name) => {
    const copy = bundles[name]();
    if (!loaded.length) copy.observe({ Cart: { count: true } }, handler);
    loaded.push(copy);
    objects.add(document[Symbol.for('strux')]).add(copy.store);
    callers = [];
    for (const { publish } of loaded) publish('Cart', { count: ++count });
    return callers;
  });
  return { steps, objects: objects.size };
}

/** Until its numbers are raised, the build has the engine of the last release. */
const engineAfter = (version) => (isBuildNewerThan(version) ? 'build' : version);

describeInBrowser('the engine that runs', { entry: 'core', copies: COPIES }, (run) => {
  /** `engines` names the one that has to deliver every copy's changes after each load. */
  async function assertEngines(order, engines) {
    const { steps, objects } = await run(loadInTurn, order);
    assert.deepEqual(
      steps,
      engines.map((engine, index) => Array(index + 1).fill(engine)),
    );
    assert.equal(objects, 2, 'All copies have one runtime and one store.');
  }

  it("is each newer copy's in turn, behind the same runtime and store", () => {
    const order = ['2.0.0', 'build', 'next', 'nextProtocol'];
    return assertEngines(order, order);
  });

  it("is each release's in turn, and then the build's", () =>
    assertEngines([...VERSIONS, 'build'], [...VERSIONS, engineAfter(VERSIONS.at(-1))]));

  for (const version of VERSIONS) {
    it(`is the newer one of ${version} and the build`, () =>
      assertEngines([version, 'build'], [version, engineAfter(version)]));

    it(`may skip the releases after ${version}`, () =>
      assertEngines([version, 'nextProtocol'], [version, 'nextProtocol']));

    it(`stays the build's when ${version} loads`, () =>
      assertEngines(['build', version], ['build', 'build']));
  }

  it('stays when a copy of the same revision loads', () =>
    assertEngines(['build', 'twin'], ['build', 'build']));

  it('stays when a copy of an older revision loads, or a release', () =>
    assertEngines(['next', 'build', '2.0.0'], ['next', 'next', 'next']));

  it('stays when a copy of an older protocol loads, even with a higher revision', () =>
    assertEngines(['nextProtocol', 'next'], ['nextProtocol', 'nextProtocol']));

  it('stays after a takeover, when a copy as new as the retired engine loads', () =>
    assertEngines(['build', 'next', 'twin'], ['build', 'next', 'next']));
});
