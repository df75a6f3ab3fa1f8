import { expect } from '@open-wc/testing';
import * as fc from 'fast-check';
import * as strux from 'strux';
import { reset } from 'strux/testing';
import { takeOver } from '../../../src/core/engine/index.ts';
import { runtime } from '../../../src/core/runtime.ts';
import { create } from '../support/lit.js';
import { afterTest, nextTask } from '../support/page.js';
import { watchAgreement } from './agreement.js';
import { createModel } from './naive-model.js';
import { corePrograms, methodPrograms, pagePrograms, run } from './programs.js';

const SEED = 20_261_221;

class Silent extends strux.StruxElement {}
class Announcing extends strux.StruxElement {
  static struxPublishInitial = true;
}

class Observing extends strux.StruxElement {
  static struxKeys = [];
}

/** Strux, with real elements that update at once. */
const page = {
  ...strux,
  takeOver: () => takeOver(runtime),
  mountObserver(name, methods, componentTakesState) {
    const element = create(Observing, { 'strux-name': name });
    Object.assign(element, methods, { componentTakesState });
    document.body.appendChild(element).performUpdate();
    return () => element.remove();
  },
  mount(name, state, publishInitial) {
    const element = create(publishInitial ? Announcing : Silent, { 'strux-name': name });
    element.state = state;
    document.body.appendChild(element).performUpdate();
    return {
      setState: (patch) => (element.setState(patch), element.performUpdate()),
      rename: (next) => element.setAttribute('strux-name', next),
      unmount: () => element.remove(),
    };
  },
};

beforeEach(() => {
  const { reportError } = window;
  afterTest(() => (window.reportError = reportError));
});

/** An error is logged as what was thrown, or else as the method that is missing. */
const reportTo =
  (log) =>
  ({ cause, message }) =>
    log.push(cause ?? message.match(/\w+ has no method "\w+"/)?.[0] ?? message);

/** Returns how many deliveries, calls of methods, replies and reports of missing methods there were. */
async function compareWithModel(programs) {
  const counts = { deliveries: 0, calls: 0, replies: 0, missing: 0 };
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const [actual, expected] = [[], []];
      reset({ rules: true });
      window.reportError = reportTo(actual);
      const outcomes = run(page, program, actual);
      const expectedOutcomes = run(createModel(reportTo(expected)), program, expected);
      for (const element of document.querySelectorAll('body > *')) {
        if (element instanceof Observing) element.remove();
      }
      expect(JSON.stringify(actual)).to.equal(JSON.stringify(expected));
      if (outcomes.length) await nextTask();
      expect(outcomes).to.eql(expectedOutcomes);

      const deliveries = actual.filter((entry) => typeof entry[0] === 'number');
      counts.deliveries += deliveries.length;
      counts.calls += deliveries.filter(([, name]) => ['add', 'note'].includes(name)).length;
      counts.replies += outcomes.filter((outcome) => typeof outcome === 'number').length;
      counts.missing += actual.filter((entry) => /has no method/.test(entry)).length;
    }),
    { seed: SEED, numRuns: 1000 },
  );
  return counts;
}

it('behaves like a naive model of the contract under random programs', async () => {
  expect((await compareWithModel(corePrograms)).deliveries).to.be.above(5000);
});

it('does so too with components, select, and a takeover at any step', async () => {
  expect((await compareWithModel(pagePrograms)).deliveries).to.be.above(5000);
});

it('does so too with methods, lists, events and requests', async () => {
  const { calls, replies, missing } = await compareWithModel(methodPrograms);
  expect(calls).to.be.above(2000);
  expect(replies).to.be.above(200);
  expect(missing).to.be.above(200);
});

it('leaves every select, and every plain rule that catches up, in agreement with the store', () => {
  let comparisons = 0;
  window.reportError = () => {};
  fc.assert(
    fc.property(pagePrograms, (program) => {
      reset({ rules: true });
      const { api, check } = watchAgreement(page);
      run(api, program, [], () => (comparisons += check()));
    }),
    { seed: SEED, numRuns: 1000 },
  );
  expect(comparisons).to.be.above(10_000);
});
