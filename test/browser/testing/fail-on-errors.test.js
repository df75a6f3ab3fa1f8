import { expect } from '@open-wc/testing';
import { observe, onError, publish } from 'strux/core';
import { failOnErrors, reset } from 'strux/testing';
import { runtime } from '../../../src/core/runtime.ts';
import { afterTest } from '../support/page.js';

function replace(object, key, value) {
  const original = object[key];
  object[key] = value;
  afterTest(() => (object[key] = original));
}

let published = 0;

function provoke(handler) {
  const stop = observe({ Cart: { count: true } }, handler, { name: 'Badge' });
  publish('Cart', { count: ++published });
  stop();
}

const throwing = (message) => () => {
  throw new Error(message);
};

/** Resolves to what a hook throws, if anything. */
const failureOf = (hook) => hook().catch((error) => error);

describe('failOnErrors', () => {
  let printed;

  beforeEach(() => {
    printed = [];
    replace(console, 'error', (error) => printed.push(error.cause.message));
    afterTest(() => runtime.errorListeners.clear());
  });

  /** Returns the hook that `failOnErrors` adds. */
  function install() {
    const hooks = [];
    failOnErrors((hook) => hooks.push(hook));
    return hooks[0];
  }

  it('throws an error once, from the hook, and prints it at once', async () => {
    const hook = install();
    expect(await failureOf(hook)).to.equal(undefined);
    provoke(throwing('boom'));
    expect(printed).to.eql(['boom']);
    expect((await failureOf(hook)).message).to.match(/Badge's handler for Cart threw.*boom/);
    expect(await failureOf(hook)).to.equal(undefined);
  });

  it('throws several as one, which lists them', async () => {
    const hook = install();
    provoke(throwing('first'));
    provoke(throwing('second'));
    const failure = await failureOf(hook);
    expect(failure.message).to.match(/2 errors[^]*first[^]*second/);
    expect(failure.errors).to.have.length(2);
  });

  it('waits for an async handler', async () => {
    const hook = install();
    provoke(async () => {
      for (let step = 0; step < 10; step++) await Promise.resolve();
      throw new Error('late');
    });
    expect((await failureOf(hook)).cause.message).to.equal('late');
  });

  it('loses nothing to a reset or to another listener', async () => {
    const hook = install();
    onError(() => {});
    provoke(throwing('before'));
    reset({ rules: true });
    provoke(throwing('after'));
    expect((await failureOf(hook)).errors).to.have.length(2);
  });

  it('under Mocha fails only the guilty test, and the run for an error after the last', async () => {
    const suite = new Mocha.Suite('inner', new Mocha.Context());
    suite.addTest(new Mocha.Test('guilty', () => provoke(throwing('boom'))));
    suite.addTest(new Mocha.Test('innocent', () => {}));
    suite.afterAll(() => provoke(throwing('last')));
    replace(window, 'afterEach', (hook) => suite.afterEach(hook));
    replace(window, 'after', (hook) => suite.afterAll(hook));
    failOnErrors(afterEach);

    const runner = new Mocha.Runner(suite, { cleanReferencesAfterRun: false });
    const failures = [];
    runner.on('fail', (_test, error) => failures.push(error.cause.message));
    await new Promise((resolve) => runner.run(resolve));
    runner.dispose();
    expect(suite.tests.map(({ state }) => state)).to.eql(['failed', 'passed']);
    expect(failures).to.eql(['boom', 'last']);
  });

  it('rejects what is no function, and then takes no errors', () => {
    expect(() => failOnErrors()).to.throw(TypeError, /afterEach must be a function.*undefined/);
    expect(runtime.errorListeners.size).to.equal(0);
  });
});
