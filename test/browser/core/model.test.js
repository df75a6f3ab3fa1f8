import { expect } from '@open-wc/testing';
import * as fc from 'fast-check';
import * as strux from 'strux/core';
import { reset } from 'strux/testing';
import { afterTest } from '../support/page.js';
import { createModel } from './naive-model.js';

const TESTS = {
  true: true,
  odd: (now) => now % 2,
  rising: (now, before) => before === undefined || now > before,
  throwing: (now) => {
    if (now === 2) throw 'validator';
    return true;
  },
};

const source = fc.constantFrom('Cart', 'User', '__proto__');
const key = fc.constantFrom('count', 'total', 'constructor');
const name = fc.constantFrom('Badge', 'Header');
const entries = (keys, values) => fc.array(fc.tuple(keys, values), { minLength: 1, maxLength: 3 });
const rule = fc.tuple(
  fc.constantFrom('bare', 'change', 'always'),
  fc.constantFrom(...Object.keys(TESTS)),
);
const rules = entries(source, entries(key, rule));
const step = (type, fields) => fc.record({ type: fc.constant(type), ...fields });

const steps = (reactions) =>
  fc.oneof(
    {
      weight: 5,
      arbitrary: step('publish', {
        source,
        patch: entries(key, fc.constantFrom(1, 2, 3, undefined)),
      }),
    },
    { weight: 3, arbitrary: step('observe', { rules, name, catchUp: fc.boolean(), reactions }) },
    { weight: 2, arbitrary: step('wire', { rules, name, catchUp: fc.boolean() }) },
    { weight: 2, arbitrary: step('undo', { index: fc.nat(20) }) },
    { weight: 1, arbitrary: step('forget', { source }) },
  );

/** A handler takes the next list of steps on each call, so that every program ends. */
const reactions = fc.array(
  fc.array(fc.oneof(steps(fc.constant([])), steps(fc.constant([])), step('throw', {})), {
    maxLength: 3,
  }),
  { maxLength: 3 },
);
const program = fc.array(steps(reactions), { minLength: 5, maxLength: 30, size: 'max' });

function toRules(list) {
  const toRule = ([mode, test]) => (mode === 'bare' ? TESTS[test] : [mode, TESTS[test]]);
  const toKeys = (keys) => Object.fromEntries(keys.map(([key, rule]) => [key, toRule(rule)]));
  return Object.fromEntries(list.map(([source, keys]) => [source, toKeys(keys)]));
}

const sorted = (object) => Object.entries(object).sort(([a], [b]) => a.localeCompare(b));
const snapshot = (state) => sorted(state).map(([source, slice]) => [source, sorted(slice)]);

function run(api, list, log) {
  const undos = [];
  let observers = 0;
  function perform(step) {
    const { type, name, catchUp } = step;
    if (type === 'throw') throw 'handler';
    if (type === 'publish') api.publish(step.source, Object.fromEntries(step.patch));
    if (type === 'forget') api.forget(step.source);
    if (type === 'undo') undos[step.index % undos.length]?.();
    if (type === 'wire') undos.push(api.wire({ [name]: toRules(step.rules) }, { catchUp }));
    if (type === 'observe') {
      const id = observers++;
      const pending = [...step.reactions];
      const handler = (appState, source, diff) => {
        log.push([id, source, sorted(diff), snapshot(appState)]);
        pending.shift()?.forEach(perform);
      };
      undos.push(api.observe(toRules(step.rules), handler, { name, catchUp }));
    }
    log.push(snapshot(api.store.getState()));
  }
  list.forEach(perform);
}

it('behaves like a naive model of the contract under random programs', () => {
  const { reportError } = window;
  afterTest(() => (window.reportError = reportError));
  let deliveries = 0;
  fc.assert(
    fc.property(program, (list) => {
      const [actual, expected] = [[], []];
      reset({ rules: true });
      window.reportError = ({ cause }) => actual.push(cause);
      run(strux, list, actual);
      run(
        createModel(({ cause }) => expected.push(cause)),
        list,
        expected,
      );
      expect(JSON.stringify(actual)).to.equal(JSON.stringify(expected));
      deliveries += actual.filter((entry) => typeof entry[0] === 'number').length;
    }),
    { seed: 20_261_221, numRuns: 1000 },
  );
  expect(deliveries).to.be.above(5000);
});
