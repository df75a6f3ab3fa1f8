import { expect } from '@open-wc/testing';
import { clear, emit, publish, request, wire } from 'strux/core';
import { check, counted, libraries, reports } from '../contracts/support.js';
import { until } from '../support/page.js';
import { shareHost, startFrame, startWorker } from './support/pair.js';

const { number, string } = libraries.valibot;

/** Runs at the far end. Its Cart logs each call in `kept.calls`. */
function exposeCart(other) {
  const calls = (other.kept.calls ??= []);
  other.exposeMethods('Cart', {
    first: (value) => calls.push(['first', value]),
    second: (value) => calls.push(['second', value]),
    add: async (value) => (calls.push(['add', value]), value),
    refuse() {
      throw new RangeError('Sold out');
    },
  });
}

const takeCalls = (other) => other.kept.calls.splice(0);

for (const [kind, start] of Object.entries({ worker: startWorker, frame: startFrame })) {
  describe(`over a link to a ${kind}`, () => {
    const createPair = shareHost(start);

    /** The page sends Shop, and receives Stock. */
    async function link({ end, far, settle }) {
      end.link({ send: ['Shop'], receive: ['Stock'], requests: ['Shop'] });
      await far((other) => other.link({ receive: ['Shop'], send: ['Stock'], requests: ['Shop'] }));
      await settle();
    }

    it('a list takes the first state, changes and events, and a clear calls no method', async () => {
      const pair = createPair();
      await pair.far(exposeCart);
      await pair.far((other) => {
        const second = { call: 'second', when: (n) => n > 1, map: (n) => n * 10 };
        const list = [second, { into: 'n' }, { call: 'first' }];
        other.wire({ Cart: { Shop: { n: list, viewed: list } } });
        other.observe({}, (_, source, { n }) => other.kept.calls.push(['n', n]), { name: 'Cart' });
      });
      publish('Shop', { n: 1 });
      await link(pair);
      publish('Shop', { n: 2 });
      emit('Shop', 'viewed', 3);
      clear('Shop');
      const calls = await pair.far(takeCalls);
      expect(calls.map(String)).to.eql(
        'first,1 n,1 second,20 first,2 n,2 second,30 first,3 n,3 n,'.split(' '),
      );
    });

    it('a method that comes late catches up with the state, and misses the events', async () => {
      const pair = createPair();
      await link(pair);
      for (const n of [1, 2]) publish('Shop', { n });
      emit('Shop', 'viewed', 3);
      await pair.far((other) => {
        const rules = { n: [{ call: 'first' }, { call: 'second' }], viewed: { call: 'first' } };
        other.wire({ Cart: { Shop: rules } }, { catchUp: true });
      });
      await pair.far(exposeCart);
      expect((await pair.far(takeCalls)).map(String)).to.eql(['first,2', 'second,2']);
    });

    function wireAdd(other) {
      const add = [{ answer: 'add', when: (n) => n > 0, map: (n) => n * 10 }, { call: 'first' }];
      other.wire({ Cart: { Shop: { add, order: { answer: 'refuse' } } } });
    }

    const steps = {
      link,
      rule: ({ far }) => far(wireAdd),
      method: ({ far }) => far(exposeCart),
    };

    for (const last of Object.keys(steps)) {
      it(`requests wait for the ${last}, and the method answers each once, in order`, async () => {
        const pair = createPair();
        for (const name in steps) if (name !== last) await steps[name](pair);
        const replies = [1, 2].map((n) => request('Shop', 'add', n));
        await pair.settle();
        await steps[last](pair);
        expect(await Promise.all(replies)).to.eql([10, 20]);
        const answered = (await pair.far(takeCalls)).filter(([method]) => method === 'add');
        expect(answered.map(String)).to.eql(['add,10', 'add,20']);
      });
    }

    it('a request waits while the observer there lacks the method', async () => {
      const pair = createPair();
      await pair.far(wireAdd);
      await pair.far((other) => void other.exposeMethods('Cart', { first() {} }));
      await link(pair);
      const reply = request('Shop', 'add', 1);
      await pair.settle();
      await pair.far(exposeCart);
      expect(await reply).to.equal(10);
    });

    it('a list hears a request and answers it, unless when refuses or the method throws', async () => {
      const pair = createPair();
      for (const step of Object.values(steps)) await step(pair);
      expect(await request('Shop', 'add', 1)).to.equal(10);
      const controller = new AbortController();
      const { signal } = controller;
      const refused = request('Shop', 'add', 0, { signal }).catch(({ name }) => name);
      await pair.settle();
      controller.abort();
      expect(await refused).to.equal('AbortError');
      expect((await pair.far(takeCalls)).map(String)).to.eql(['first,1', 'add,10', 'first,0']);
      const { code, cause } = await request('Shop', 'order').catch((error) => error);
      expect([code, cause.name, cause.message]).to.eql(['failed', 'RangeError', 'Sold out']);
    });

    it('a contract checks the first state, each changed value and each payload', async () => {
      const pair = createPair();
      const left = counted(number);
      check({ Stock: { state: { left, place: string }, events: { sold: string } } });
      await pair.far((other) => other.publish('Stock', { left: 1, place: 7 }));
      await link(pair);
      await pair.far((other) => {
        other.publish('Stock', { left: '2' });
        other.publish('Stock', { place: 'shed' });
        other.emit('Stock', 'sold', 3);
      });
      expect(left.seen).to.eql([1, '2']);
      expect(pair.end.state().Stock).to.eql({ left: '2', place: 'shed' });
      expect(reports().map((text) => text.split(' breaks')[0])).to.eql([
        'The value of Stock.place',
        'The value of Stock.left',
        'The payload of Stock.sold',
      ]);
    });

    for (const when of ['before', 'after']) {
      it(`a contract checks once the reply to a request from ${when} the link`, async () => {
        const pair = createPair();
        const [payload, reply] = [counted(number), counted(string)];
        check({ Shop: { events: { add: { payload, reply } } } });
        const early = when === 'before' && request('Shop', 'add', 1);
        for (const step of Object.values(steps)) await step(pair);
        expect(await (early || request('Shop', 'add', 1))).to.equal(10);
        expect([payload.seen, reply.seen]).to.eql([[1], [10]]);
        expect(reports())
          .to.have.length(1)
          .and.to.match(/^The reply to Shop.add breaks/);
      });

      it(`a contract at the answering end checks once a request from ${when} the link`, async () => {
        const { end, far, settle } = createPair();
        const [payload, reply] = [counted(number), counted(number)];
        check({ Stock: { events: { count: { payload, reply } } } });
        wire({ Shelf: { Stock: { count: { answer: 'count' } } } });
        end.exposeMethods('Shelf', { count: () => 'many' });
        const ask = (other) =>
          void other.request('Stock', 'count', 'fern').then((text) => (other.kept.reply = text));
        if (when === 'before') await far(ask);
        end.link({ receive: ['Stock'], requests: ['Stock'] });
        await far((other) => other.link({ send: ['Stock'], requests: ['Stock'] })).then(settle);
        if (when === 'after') await far(ask);
        expect(await until(() => far((other) => other.kept.reply))).to.equal('many');
        expect([payload.seen, reply.seen]).to.eql([['fern'], ['many']]);
        expect(reports().map((text) => text.split(' breaks')[0])).to.eql([
          'The payload of Stock.count',
          'The reply to Stock.count',
        ]);
      });
    }
  });
}
