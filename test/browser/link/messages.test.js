import { expect } from '@open-wc/testing';
import { clear, emit, observe, publish, request, store } from 'strux/core';
import { runtime } from '../../../src/core/runtime.ts';
import { takeErrors, until } from '../support/page.js';
import { shareHost, startFrame, startWorker } from './support/pair.js';

const failureOf = (reply) =>
  reply.then(
    () => expect.fail('It resolved.'),
    (error) => error,
  );
const nested = (levels) => Array.from({ length: levels }).reduce((inner) => ({ inner }), 0);

for (const [kind, start] of Object.entries({ worker: startWorker, frame: startFrame })) {
  describe(`over a link to a ${kind}`, () => {
    const createPair = shareHost(start);

    async function linked(nearRequests = ['Shop'], farRequests = ['Shop']) {
      const pair = createPair();
      pair.end.link({ send: ['Shop'], requests: nearRequests });
      await pair.far((other, requests) => other.link({ receive: ['Shop'], requests }), farRequests);
      await pair.settle();
      return pair;
    }

    function answer(other) {
      const replies = {
        echo: (payload) => payload,
        later: async (payload) => payload,
        size: (payload) => Object.keys(payload).length,
        never: () => new Promise(() => {}),
        proxy: () => new Proxy({ list: new Proxy([1], {}) }, {}),
        deep: (levels) => Array.from({ length: levels }).reduce((inner) => ({ inner }), 0),
        method: () => ({ run() {} }),
        throws() {
          throw Object.assign(new RangeError('Sold out'), { secret: 1, code: 'E_STOCK' });
        },
        throwsWith(fields) {
          throw Object.assign(new Error('No'), fields);
        },
      };
      for (const [key, reply] of Object.entries(replies)) {
        other.observe({ Shop: { [key]: { answer: true } } }, (_, source, diff) => reply(diff[key]));
      }
    }

    it('events arrive each time, in order with changes, and are neither stored nor kept', async () => {
      const { end, far, settle } = createPair();
      await far((other) => other.listen({ Shop: { n: true, viewed: true } }));
      end.link({ send: ['Shop'] });
      emit('Shop', 'viewed', 'early');
      await far((other) => other.link({ receive: ['Shop'] })).then(settle);
      emit('Shop', 'viewed');
      publish('Shop', { n: 1 });
      emit('Shop', 'viewed');
      emit('Shop', 'viewed', new Proxy([new Set([1])], {}));
      const [heard, state] = await far((other) => [other.takeHeard(), other.state()]);
      expect(heard.map(([, diff]) => diff)).to.eql([
        { viewed: true },
        { n: 1 },
        { viewed: true },
        { viewed: [new Set([1])] },
      ]);
      expect(state).to.eql({ Shop: { n: 1 } });
    });

    it('an event that cannot cross is reported once', async () => {
      const { far } = await linked();
      await far((other) => other.listen({ Shop: { viewed: true } }));
      for (const payload of [() => {}, document.body, 1]) emit('Shop', 'viewed', payload);
      expect(await far((other) => other.takeHeard())).to.eql([['Shop', { viewed: 1 }]]);
      expect(takeErrors().map(({ message }) => message.split(',')[0])).to.eql([
        '[strux] The payload of Shop.viewed cannot be cloned',
      ]);
    });

    // How deep a value may be, and which end finds out, is up to the browser.
    for (const levels of [2000, 5000]) {
      it(`what is nested ${levels} deep crosses or is told of once, and is no lost change`, async () => {
        const { end, far, settle, arrived } = await linked();
        await far(answer);
        await far((other) => other.listen({ Shop: { viewed: true } }));
        await far((other) => other.link({ send: ['Stock'] }));
        end.link({ receive: ['Stock'] });
        await settle();
        arrived.length = 0;

        for (const payload of [nested(levels), nested(levels), 1]) emit('Shop', 'viewed', payload);
        const [heard, farErrors] = await far((other) => [
          other.takeHeard().length,
          other.takeErrors(),
        ]);
        const reported = [...end.takeErrors(), ...farErrors].map(
          (text) => text.split(' cannot')[0],
        );
        expect([heard, reported]).to.be.deep.oneOf([
          [3, []],
          [1, ['[strux] The payload of Shop.viewed']],
        ]);

        for (const [key, payload, text] of [
          ['size', nested(levels), 'did not run, since its payload cannot be'],
          ['deep', levels, 'ran, but its reply cannot be'],
        ]) {
          // Once an end is known to answer a key, its requests take another way.
          for (let round = 0; round < 2; round++) {
            const error = await request('Shop', key, payload).then(
              () => undefined,
              (reason) => reason,
            );
            if (error) expect(error.message).to.contain(text);
          }
        }
        await settle();
        expect(arrived.filter(([, , type]) => ['doubt', 'hello'].includes(type))).to.eql([]);
      });
    }

    it('a clear while the link is down arrives as a forget', async () => {
      const { end, far, settle } = await linked();
      publish('Shop', { user: 'ada' });
      await far((other) => other.listen({ Shop: { user: true } }));
      end.unlink();
      clear('Shop');
      expect(await far((other) => other.state())).to.eql({ Shop: { user: 'ada' } });
      end.link({ send: ['Shop'] });
      await settle();
      expect(await far((other) => [other.state(), other.takeHeard()])).to.eql([{}, []]);
    });

    it("the next user's state leaves nothing of one who was cleared while the link was down", async () => {
      const { end, far, settle } = await linked();
      publish('Shop', { user: 'ada', admin: true });
      await far((other) => other.listen({ Shop: { user: true, admin: true } }));
      end.unlink();
      clear('Shop');
      publish('Shop', { user: 'bob' });
      end.link({ send: ['Shop'] });
      await settle();
      expect(await far((other) => [other.state(), other.takeHeard()])).to.eql([
        { Shop: { user: 'bob' } },
        [['Shop', { user: 'bob', admin: undefined }]],
      ]);
    });

    it('a clear is heard as one change, and later changes start from nothing', async () => {
      const { far } = await linked();
      publish('Shop', { user: 'ada', admin: true });
      await far((other) => other.listen({ Shop: { user: true, admin: true } }));
      clear('Shop');
      expect(await far((other) => other.state())).to.eql({});
      publish('Shop', { user: 'ada' });
      expect(await far((other) => other.takeHeard())).to.eql([
        ['Shop', { user: undefined, admin: undefined }],
        ['Shop', { user: 'ada' }],
      ]);
    });

    it('requests wait for the handshake and the answerer, which then has the state', async () => {
      const { end, far, settle } = createPair();
      publish('Shop', { base: 10 });
      const replies = [1, 2].map((n) => request('Shop', 'add', n));
      end.link({ send: ['Shop'], requests: ['Shop'] });
      await far((other) => other.link({ receive: ['Shop'], requests: ['Shop'] })).then(settle);
      await far((other) => {
        let sum = 0;
        other.observe(
          { Shop: { add: { answer: true } } },
          ({ Shop }, _, { add }) => Shop.base + (sum += add),
        );
      });
      expect(await Promise.all(replies)).to.eql([11, 13]);
    });

    it('payloads and replies cross as clones, proxies too', async () => {
      await (await linked()).far(answer);
      const replies = [
        request('Shop', 'echo', undefined),
        request('Shop', 'later', new Map([[1, new Date(5)]])),
        request('Shop', 'echo', new Proxy({ id: 1 }, {})),
        request('Shop', 'proxy'),
      ];
      expect(await Promise.all(replies)).to.eql([
        undefined,
        new Map([[1, new Date(5)]]),
        { id: 1 },
        { list: [1] },
      ]);
    });

    it('only the message, the name and the code of a failure cross', async () => {
      await (await linked()).far(answer);
      const { code, message, cause } = await failureOf(request('Shop', 'throws'));
      expect([code, cause.name, cause.message, cause.code, cause.secret]).to.eql([
        'failed',
        'RangeError',
        'Sold out',
        'E_STOCK',
        undefined,
      ]);
      expect(cause).to.be.instanceOf(RangeError);
      expect(message).to.contain('Shop.throws');
    });

    it('a failure keeps any name, and a code only if that is a string or a number', async () => {
      await (await linked()).far(answer);
      for (const [fields, kept] of [
        [
          { name: 'StockError', code: 0 },
          { name: 'StockError', code: 0 },
        ],
        [{ name: 7, code: { secret: 1 } }, {}],
      ]) {
        const { cause } = await failureOf(request('Shop', 'throwsWith', fields));
        expect({ ...cause }).to.eql(kept);
      }
    });

    it('3,000 requests at once all reach an answerer that came after the handshake', async () => {
      await (await linked()).far(answer);
      const numbers = Array.from({ length: 3000 }, (_, index) => index);
      const replies = numbers.map((n) => request('Shop', 'echo', n).catch(({ code }) => code));
      expect(await Promise.all(replies)).to.eql(numbers);
    });

    it('a request that cannot cross rejects, and says whether it ran', async () => {
      await (await linked()).far(answer);
      for (const [key, payload, text] of [
        ['echo', document.body, 'did not run, since its payload cannot be cloned'],
        ['method', 1, 'ran, but its reply cannot be cloned'],
      ]) {
        const { code, message } = await failureOf(request('Shop', key, payload));
        expect([code, message.includes(text)], message).to.eql(['failed', true]);
      }
    });

    for (const [who, lists] of Object.entries({
      asking: [[], ['Shop']],
      answering: [['Shop'], []],
    })) {
      it(`a request stays here unless the ${who} end lists its name`, async () => {
        const { far, settle } = await linked(...lists);
        await far(answer);
        await far((other) => other.listen({ Shop: { echo: true } }));
        const reply = request('Shop', 'echo');
        await settle();
        observe({ Shop: { echo: { answer: true } } }, () => 'local');
        expect([await reply, await far((other) => other.takeHeard())]).to.eql(['local', []]);
      });
    }

    it('an aborted request stops waiting at the other end', async () => {
      const { far } = await linked();
      const controller = new AbortController();
      const reply = request('Shop', 'echo', 1, { signal: controller.signal });
      const waiting = () => far((other) => other.runtime.requests.size);
      expect(await waiting()).to.equal(1);
      controller.abort('enough');
      expect([await failureOf(reply), await waiting()]).to.eql(['enough', 0]);
    });

    for (const side of ['near', 'far']) {
      it(`unlinking the ${side} end disconnects a taken request, and another waits on`, async () => {
        const pair = await linked();
        await pair.far(answer);
        const taken = failureOf(request('Shop', 'never'));
        void request('Shop', 'unknown');
        await until(() => runtime.requests.size === 1);
        await pair[side]((end) => end.unlink());
        expect((await taken).code).to.equal('disconnected');
        expect([
          runtime.requests.size,
          await pair.far((other) => other.runtime.requests.size),
        ]).to.eql([1, 0]);
      });
    }

    it('a clear at the receiving end stays there', async () => {
      const { far, settle } = await linked();
      publish('Shop', { n: 1 });
      await far((other) => other.runtime.clear('Shop')).then(settle);
      expect(store.getState()).to.eql({ Shop: { n: 1 } });
    });
  });
}
