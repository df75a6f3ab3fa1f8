import { expect } from '@open-wc/testing';
import * as fc from 'fast-check';
import * as strux from 'strux';
import { reset } from 'strux/testing';
import { takeOver } from '../../../src/core/engine/index.ts';
import { runtime } from '../../../src/core/runtime.ts';
import { create } from '../support/lit.js';
import { afterTest } from '../support/page.js';
import { watchAgreement } from './agreement.js';
import { createModel } from './naive-model.js';
import { corePrograms, pagePrograms, run } from './programs.js';

const SEED = 20_261_221;

class Silent extends strux.StruxElement {}
class Announcing extends strux.StruxElement {
  static struxPublishInitial = true;
}

/** Strux, with real elements that update at once. */
const page = {
  ...strux,
  takeOver: () => takeOver(runtime),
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

/** Returns how many deliveries there were. */
function compareWithModel(programs) {
  let deliveries = 0;
  fc.assert(
    fc.property(programs, (program) => {
      const [actual, expected] = [[], []];
      reset({ rules: true });
      window.reportError = ({ cause }) => actual.push(cause);
      run(page, program, actual);
      run(
        createModel(({ cause }) => expected.push(cause)),
        program,
        expected,
      );
      expect(JSON.stringify(actual)).to.equal(JSON.stringify(expected));
      deliveries += actual.filter((entry) => typeof entry[0] === 'number').length;
    }),
    { seed: SEED, numRuns: 1000 },
  );
  return deliveries;
}

it('behaves like a naive model of the contract under random programs', () => {
  expect(compareWithModel(corePrograms)).to.be.above(5000);
});

it('does so too with components, select, and a takeover at any step', () => {
  expect(compareWithModel(pagePrograms)).to.be.above(5000);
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
