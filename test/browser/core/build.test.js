import { expect } from '@open-wc/testing';
import { observe, publish } from 'strux/core';
import { host, runtime, RUNTIME_KEY } from '../../../src/core/runtime.ts';
import { NEEDED_PROTOCOL } from '../../../src/core/versions.ts';
import { afterTest } from '../support/page.js';

const isGuest = document.documentElement.dataset.build === 'guest';

let starts = 0;

/** Runs the start of a guest anew, on a page whose runtime is `found`. Returns what it throws. */
function startGuestOn(found) {
  const real = runtime;
  host[RUNTIME_KEY] = found;
  afterTest(() => (host[RUNTIME_KEY] = real));
  return import(`/src/core/start-guest.ts?start=${starts++}`).then(
    () => undefined,
    (error) => error.message,
  );
}

describe('the build under test', () => {
  it(isGuest ? "is a guest on another bundle's engine" : 'runs its own engine', () => {
    let stack;
    afterTest(observe({ Cart: { count: true } }, () => void (stack = new Error().stack)));
    publish('Cart', { count: 1 });
    expect(stack.includes('/__guest__/full-copy.js')).to.equal(isGuest);
    expect(stack.includes('/src/core/engine/')).to.equal(!isGuest);
  });
});

describe('the start of a guest', () => {
  it("accepts the page's engine", async () => {
    expect(await startGuestOn(runtime)).to.equal(undefined);
  });

  it('refuses a page without an engine', async () => {
    expect(await startGuestOn(undefined)).to.match(/^\[strux\] This guest found no engine/);
  });

  for (const [title, oldestProtocol, protocol] of [
    ['is too old', 1, NEEDED_PROTOCOL - 1],
    ['no longer serves its protocol', NEEDED_PROTOCOL + 1, NEEDED_PROTOCOL + 2],
  ]) {
    it(`refuses an engine that ${title}`, async () => {
      expect(await startGuestOn({ oldestProtocol, protocol })).to.include(
        `needs protocol ${NEEDED_PROTOCOL}, but the engine serves ${oldestProtocol} to ${protocol}.`,
      );
    });
  }
});
