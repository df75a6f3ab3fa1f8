import { expect } from '@open-wc/testing';
import { publish } from 'strux/core';
import { link } from 'strux/link';
import { afterTest, nextTask } from '../support/page.js';
import { shareHost, startWorker } from './support/pair.js';
import { linkToTest, message } from './support/port.js';

describe("a link's ready", () => {
  /** Its `answer` gives the types that the link has posted, and then 'ready' if it is. */
  async function start(options) {
    const { exchange, unlink } = linkToTest(options);
    const settled = [];
    unlink.ready.then(
      () => settled.push('ready'),
      () => settled.push('rejected'),
    );
    await exchange();
    const answer = async (...messages) => [
      ...(await exchange(...messages)).map(([, , type]) => type),
      ...settled,
    ];
    return { answer, unlink };
  }

  it('resolves once the state is sent', async () => {
    publish('Login', { user: 'ada' });
    const { answer } = await start({ send: ['Login'] });
    expect(await answer()).to.eql([]);
    expect(await answer(message('welcome', 'a', ['Login']))).to.eql(['state', 'value', 'ready']);
  });

  it('resolves at the handshake if there is nothing to send', async () => {
    const { answer } = await start({ receive: ['Cart'] });
    expect(await answer(message('hello', 'a', []))).to.eql(['welcome', 'ready']);
  });

  it("waits for the other end's second link, if the first does not ask for all", async () => {
    const { answer } = await start({ send: ['Login'] });
    expect(await answer(message('welcome', 'a', []))).to.eql(['hello']);
    expect(await answer(message('welcome', 'b', ['Login']))).to.eql(['forget', 'ready']);
  });

  it('resolves without a name that none of them asks for, also if one ends meanwhile', async () => {
    const { answer } = await start({ send: ['Login'] });
    expect(await answer(message('welcome', 'a', []), message('welcome', 'b', []))).to.eql([
      'hello',
    ]);
    expect(await answer(message('bye', 'a'))).to.eql(['hello']);
    expect(await answer(message('welcome', 'b', []))).to.eql(['hello']);
    expect(await answer(message('welcome', 'b', []))).to.eql(['ready']);
  });

  it('stays pending if the link ends first, or never starts', async () => {
    const { answer, unlink } = await start({ send: ['Login'] });
    unlink();
    expect(await answer(message('hello', 'a', ['Login']))).to.eql(['bye']);
    const { ready } = link(new MessageChannel().port1, { signal: AbortSignal.abort() });
    expect(await Promise.race([ready.then(() => 'ready'), nextTask()])).to.equal(undefined);
  });

  describe('with several links at both ends', () => {
    const createPair = shareHost(startWorker);

    it('resolves for each, after which the ends fall silent', async () => {
      const { end, far, settle, arrived } = createPair();
      const linked = far((other) => ['C', 'D'].forEach((name) => other.link({ send: [name] })));
      const unlinks = ['A', 'B', 'B'].map((name) => link(end.target, { send: [name] }));
      unlinks.forEach(afterTest);
      await Promise.all([linked, ...unlinks.map(({ ready }) => ready)]).then(settle);
      arrived.length = 0;
      await settle();
      expect(arrived).to.eql([]);
    });
  });
});
