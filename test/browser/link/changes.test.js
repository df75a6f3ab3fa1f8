import { expect } from '@open-wc/testing';
import { until } from '../support/page.js';
import { shareHost, startFrame, startWorker } from './support/pair.js';

for (const [title, start, from, to] of [
  ['from a page to a module worker', startWorker, 'near', 'far'],
  ['from a frame to its parent', startFrame, 'far', 'near'],
]) {
  describe(`changes ${title}`, () => {
    const createPair = shareHost(start);
    let owner, reader, settle;

    async function read(work) {
      await settle();
      return reader(work);
    }
    const heard = () => read((end) => end.takeHeard());
    const state = () => read((end) => end.state());

    beforeEach(async () => {
      ({ [from]: owner, [to]: reader, settle } = createPair());
      await owner((end) => end.link({ send: ['Cart', '__proto__', 'Unwanted'] }));
      await reader((end) => end.link({ receive: ['Cart', '__proto__', 'Private'] }));
      await settle();
    });

    it('reach rules with their new and old values', async () => {
      await reader((end) => end.listen({ Cart: { count: (now, before) => now > before } }));
      await owner((end) => [2, 1, 3].forEach((count) => end.publish('Cart', { count })));
      expect(await heard()).to.eql([['Cart', { count: 3 }]]);
    });

    it('cross only under a name that both ends list', async () => {
      await owner((end) => {
        for (const name of ['Unwanted', 'Private', 'Cart']) end.publish(name, { count: 1 });
      });
      expect(await state()).to.eql({ Cart: { count: 1 } });
    });

    it('keep the identity of an array that did not change', async () => {
      await owner((end) => end.publish('Cart', { items: ['tea'], count: 1 }));
      await read((end) => {
        end.kept.items = end.state().Cart.items;
        end.listen({ Cart: { items: true, count: true } });
      });
      await owner((end) => end.publish('Cart', { count: 2 }));
      expect(await heard()).to.eql([['Cart', { count: 2 }]]);
      expect(await reader((end) => end.state().Cart.items === end.kept.items)).to.equal(true);
    });

    it('count an equal but new array as a change, as local rules do', async () => {
      await reader((end) => end.listen({ Cart: { items: true } }));
      await owner((end) => [[], []].forEach((items) => end.publish('Cart', { items })));
      expect(await heard()).to.have.length(2);
    });

    it('fire an always rule when no key changed', async () => {
      await reader((end) => end.listen({ Cart: { count: ['always', true], total: true } }));
      await owner((end) => {
        end.publish('Cart', { count: 1, total: 5 });
        end.publish('Cart', {});
      });
      expect(await heard()).to.eql([
        ['Cart', { count: 1, total: 5 }],
        ['Cart', { count: 1 }],
      ]);
    });

    it('tell a removed key from one that is undefined', async () => {
      await owner((end) => {
        end.publish('Cart', { coupon: 'TEA', note: 'x' });
        end.runtime.commit('Cart', { note: undefined }, end.state().Cart);
      });
      expect(await state()).to.eql({ Cart: { note: undefined } });
    });

    it('treat __proto__ and constructor as a name or a key like any other', async () => {
      await owner((end) => {
        end.publish('__proto__', { ['__proto__']: { polluted: 1 }, constructor: 2 });
      });
      const found = await read((end) => {
        const [[name, slice]] = Object.entries(end.state());
        return [name, Object.entries(slice), 'polluted' in slice, 'polluted' in {}];
      });
      const entries = Object.entries({ ['__proto__']: { polluted: 1 }, constructor: 2 });
      expect(found).to.eql(['__proto__', entries, false, false]);
    });

    it('arrive whole and in order, 10,000 of them', async () => {
      await reader((end) => end.listen({ Cart: { count: true } }));
      await owner((end) => {
        for (let count = 0; count < 10_000; count++) end.publish('Cart', { count });
      });
      const counts = (await heard()).map(([, { count }]) => count);
      expect(counts).to.eql(Array.from({ length: 10_000 }, (_, count) => count));
    });

    it('include forgetting, which runs no rule', async () => {
      await owner((end) => end.publish('Cart', { count: 1, total: 5 }));
      await read((end) => end.listen({ Cart: { count: true } }));
      await owner((end) => end.forget('Cart'));
      expect([await state(), await heard()]).to.eql([{}, []]);
      await owner((end) => end.publish('Cart', { count: 1 }));
      expect(await state()).to.eql({ Cart: { count: 1 } });
    });

    it('restore a slice that the receiver has overwritten', async () => {
      await owner((end) => end.publish('Cart', { count: 1, total: 5 }));
      await read((end) => end.publish('Cart', { total: 0, extra: true }));
      await owner((end) => end.publish('Cart', { count: 2 }));
      expect(await state()).to.eql({ Cart: { count: 2, total: 5 } });
    });

    it('do not include an observer catching up', async () => {
      await owner((end) => end.publish('Cart', { count: 1 }));
      await read((end) => end.takeChanges());
      await owner(
        (end) => void end.observe({ Cart: { count: true } }, () => {}, { catchUp: true }),
      );
      expect(await read((end) => end.takeChanges())).to.eql([]);
    });

    it('cross if published before unlink, even inside a handler, and not after', async () => {
      await owner((end) => {
        end.observe({ Door: { closed: true } }, () => {
          end.publish('Cart', { count: 1 });
          end.unlink();
          end.publish('Cart', { count: 2 });
        });
        end.publish('Door', { closed: true });
      });
      expect(await state()).to.eql({ Cart: { count: 1 } });
    });

    it('leave out a value that cannot be cloned, and report its key once', async () => {
      await owner((end) => {
        end.publish('Cart', { count: 1, onPay: 'stale' });
        end.publish('Cart', { count: 2, onPay() {} });
        end.publish('Cart', { count: 3, onPay: { nested: [Symbol('pay')] } });
      });
      expect(await state()).to.eql({ Cart: { count: 3 } });
      const errors = await owner((end) => end.takeErrors());
      expect(errors).to.have.length(1);
      expect(errors[0]).to.contain('[strux] Cart.onPay cannot be cloned');

      await owner((end) => end.publish('Cart', { onPay: 'fresh' }));
      expect(await state()).to.eql({ Cart: { count: 3, onPay: 'fresh' } });
    });

    it('leave out an old value that cannot be cloned', async () => {
      await owner((end) => {
        const kept = () => {};
        end.runtime.commit('Cart', { onPay: null, kept }, { onPay() {}, kept });
      });
      expect(await read((end) => end.takeChanges())).to.eql([
        { source: 'Cart', state: { onPay: null }, previous: {} },
      ]);
      expect(await owner((end) => end.takeErrors())).to.have.length(2);
    });

    it("give rules each instance's own old values", async () => {
      await reader((end) => end.listen({ Cart: { count: true, items: true, since: true } }));
      await owner(({ runtime }) => {
        const first = { count: 0, items: ['tea'], since: new Date(0) };
        const second = { count: 7, items: ['jam'], since: new Date(1) };
        runtime.commit('Cart', { ...first, count: 8 }, first);
        runtime.commit('Cart', { ...second, count: 8 }, second);
      });
      expect(await heard()).to.eql([
        ['Cart', { count: 8 }],
        ['Cart', { count: 8 }],
      ]);
      expect(await state()).to.eql({ Cart: { count: 8, items: ['jam'], since: new Date(1) } });
    });
  });
}

describe('loops across a link', () => {
  const createPair = shareHost(startWorker);
  const LOOP = /^\[strux\] Stopped a loop: (Ping → Pong → Ping|Pong → Ping → Pong)\./;

  /** Each end answers the other's number with the next one, `answers` times, up to `last`. */
  async function startRally({ last = Infinity, answers = 1 } = {}) {
    const pair = createPair();
    function play(end, own, other, options) {
      end.link({ send: [own], receive: [other] });
      end.observe({ [other]: { n: ['always', (n) => n < options.last] } }, (_, source, { n }) => {
        for (let answer = 0; answer < options.answers; answer++) end.publish(own, { n: n + 1 });
      });
    }
    await pair.near(play, 'Ping', 'Pong', { last, answers });
    await pair.far(play, 'Pong', 'Ping', { last, answers });
    await pair.settle();
    return pair;
  }

  async function errorsWhenQuiet({ end, far, settle, arrived }) {
    await until(async () => {
      arrived.length = 0;
      await settle();
      return arrived.length === 0;
    });
    return [end.takeErrors(), await far((other) => other.takeErrors())];
  }

  for (const [where, name] of [
    ['near', 'Ping'],
    ['far', 'Pong'],
  ]) {
    it(`are stopped, named once and stored at both ends, when the ${where} end starts`, async () => {
      const pair = await startRally();
      await pair[where]((end, own) => end.publish(own, { n: 0 }), name);
      const errors = (await errorsWhenQuiet(pair)).flat();
      expect(errors).to.have.length(1);
      expect(errors[0]).to.match(LOOP);
      expect(pair.end.state()).to.eql({
        [name]: { n: 100 },
        [name === 'Ping' ? 'Pong' : 'Ping']: { n: 101 },
      });
      expect(await pair.far((end) => end.state())).to.eql(pair.end.state());
    });
  }

  it('may run for as many links as a local chain, again and again', async () => {
    const pair = await startRally({ last: 100 });
    for (let round = 0; round < 2; round++) {
      pair.end.publish('Ping', { n: 0 });
      expect(await errorsWhenQuiet(pair)).to.eql([[], []]);
      expect(pair.end.state()).to.eql({ Ping: { n: 100 }, Pong: { n: 99 } });
    }
  });

  it('are stopped when they branch, long before they are deep', async () => {
    const pair = await startRally({ answers: 2 });
    // Most of the allowance is spent at once, since 100,000 messages would take seconds.
    function spend({ observe, runtime }, name) {
      const stop = observe({ [name]: { n: (n) => n > 2 } }, () => {
        runtime.current.cause.origin.changes += 99_000;
        stop();
      });
    }
    await pair.near(spend, 'Pong');
    pair.end.publish('Ping', { n: 0 });
    const [nearErrors, farErrors] = await errorsWhenQuiet(pair);
    expect(nearErrors).to.have.length(1);
    expect(nearErrors[0]).to.match(LOOP);
    expect(farErrors).to.eql([]);
    expect(pair.end.state().Ping.n).to.be.below(20);
  });

  it('count the links through names that do not cross, and keep those names at home', async () => {
    const pair = createPair();
    pair.end.link({ send: ['Ping'], receive: ['Pong'] });
    pair.end.observe({ Pong: { n: true } }, (_, source, diff) => pair.end.publish('Ping', diff));
    await pair.far((end) => {
      end.link({ send: ['Pong'], receive: ['Ping'] });
      end.observe({ Ping: { n: true } }, (_, source, { n }) => end.publish('Secret', { n: n + 1 }));
      end.observe({ Secret: { n: true } }, (_, source, diff) => end.publish('Pong', diff));
    });
    await pair.settle();
    await pair.far((end) => end.publish('Secret', { n: 0 }));
    await until(() => pair.end.state().Ping?.n === 33);
    expect(JSON.stringify(pair.arrived)).to.contain('Pong').and.not.contain('Secret');
    const errors = (await errorsWhenQuiet(pair)).flat();
    expect(errors).to.have.length(1);
    expect(errors[0]).to.match(LOOP);
    expect(pair.end.state().Ping.n).to.equal(33);
  });
});
