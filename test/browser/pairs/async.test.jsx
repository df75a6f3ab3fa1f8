import { expect } from '@open-wc/testing';
import { observe, onError, publish, wire } from 'strux/core';
import { allKits } from '../support/kits.jsx';
import { afterTest, nextTask, takeErrors } from '../support/page.js';

const failure = new Error('boom');
const rules = { Cart: { count: true } };

const observers = {
  observe: (takes) => observe({}, takes, { name: 'Badge' }),
  ...Object.fromEntries(
    allKits.map((kit) => [kit.label, (takes) => kit.place(kit.define('Badge', { takes }))]),
  ),
};

for (const [label, start] of Object.entries(observers)) {
  describe(`an async handler of ${label}`, () => {
    it('is reported like a throw if it rejects, and holds nobody up', async () => {
      wire({ Badge: rules });
      await start(async (_appState, _source, { count }) => {
        await Promise.resolve();
        if (count === 1) throw failure;
      });
      const heard = [];
      observe(rules, (_appState, _source, { count }) => heard.push(count));
      publish('Cart', { count: 1 });
      publish('Cart', { count: 2 });
      expect(heard).to.eql([1, 2]);
      await nextTask();
      expect(takeErrors().map(({ message, cause }) => [message, cause])).to.eql([
        [`[strux] Badge's handler for Cart threw: "boom"`, failure],
      ]);
    });
  });
}

describe('a validator that returns a promise', () => {
  for (const [label, validator] of Object.entries({
    resolves: async () => true,
    rejects: () => Promise.reject(failure),
  })) {
    it(`has not passed, and is reported once, if that ${label}`, async () => {
      const heard = [];
      observe({ Cart: { count: validator, total: true } }, (...args) => heard.push(args[2]), {
        name: 'Badge',
      });
      publish('Cart', { count: 1, total: 2 });
      await nextTask();
      expect(heard).to.eql([{ total: 2 }]);
      const [error, ...others] = takeErrors();
      expect(error.message).to.match(/Badge's rule for Cart\.count .*returned a promise/);
      expect(others).to.eql([]);
    });
  }
});

it('stops a loop between a handler that rejects and an error listener that publishes', async () => {
  const messages = [];
  observe({ Errors: { count: true } }, () => Promise.reject(failure));
  afterTest(
    onError(({ message }) => {
      if (messages.push(message) < 1000) publish('Errors', { count: messages.length });
    }),
  );
  publish('Errors', { count: 0 });
  await nextTask();
  // What the listener publishes of the first report is delivered, and starts the loop once more.
  const loops = messages.flatMap((text, index) =>
    /loop: Errors → Errors/.test(text) ? index : [],
  );
  expect([loops, messages.length]).to.eql([[101, 202], 203]);
});
