import { expect } from '@open-wc/testing';
import { observe, publish, store } from 'strux/core';
import { link } from 'strux/link';
import { afterTest, takeErrors, until } from '../support/page.js';
import { shareHost, startFrame, startWorker } from './support/pair.js';
import { linkToTest, message, stateMessages } from './support/port.js';

describe('several links to one target', () => {
  const createPair = shareHost(startWorker);

  it('each carry their own names, however the other end groups them', async () => {
    const { end, far, settle } = createPair();
    end.link({ send: ['Cart'] });
    end.link({ send: ['User'], receive: ['Results'] });
    await far((other) => {
      other.link({ receive: ['Cart', 'User'] });
      other.link({ send: ['Results'] });
      other.publish('Results', { hits: 3 });
    }).then(settle);
    end.unlinkOldest();
    end.publish('Cart', { count: 1 });
    end.publish('User', { name: 'ada' });
    expect(await far((other) => other.state())).to.eql({
      Results: { hits: 3 },
      User: { name: 'ada' },
    });
    expect(end.state().Results).to.eql({ hits: 3 });
  });

  it('deliver a name that they share once, for as long as one of them is open', async () => {
    const { end, far, settle } = createPair();
    for (let copy = 0; copy < 2; copy++) {
      end.link({ send: ['Cart'] });
      await far((other) => other.link({ receive: ['Cart'] }));
    }
    await far((other) => other.listen({ Cart: { count: ['always', true] } })).then(settle);
    end.publish('Cart', { count: 1 });
    end.unlinkOldest();
    await settle();
    end.publish('Cart', { count: 2 });
    await far((other) => other.unlinkOldest()).then(settle);
    end.publish('Cart', { count: 3 });
    const heard = await far((other) => other.takeHeard());
    expect(heard.map(([, { count }]) => count)).to.eql([1, 2, 3]);
  });

  it('report an uncloneable key once, also after taking over the names of another', async () => {
    const { end, far, settle } = createPair();
    end.publish('User', { logOut() {} });
    end.link({ send: ['Cart'] });
    end.link({ send: ['Cart', 'User'] });
    await far((other) => other.link({ receive: ['Cart', 'User'] })).then(settle);
    end.unlinkOldest();
    await settle();
    expect(end.takeErrors()).to.have.length(1);
  });

  it('name the whole cycle of a loop that leaves by one and returns by another', async () => {
    const { near, far, settle } = createPair();
    function play(end, own, other) {
      end.link({ send: [own] });
      end.link({ receive: [other] });
      end.observe({ [other]: { n: true } }, (_, source, { n }) => end.publish(own, { n: n + 1 }));
    }
    await near(play, 'Ping', 'Pong');
    await far(play, 'Pong', 'Ping').then(settle);
    publish('Ping', { n: 0 });
    await until(() => store.getState().Pong?.n === 101);
    const [error] = await far((other) => other.takeErrors());
    expect(error).to.contain('Stopped a loop: Ping → Pong → Ping.');
  });
});

describe('links to an iframe element and to its window', () => {
  const createPair = shareHost(startFrame);

  for (const order of [
    ['element', 'window'],
    ['window', 'element'],
  ]) {
    const targetsOf = ({ target }) =>
      order.map((kind) => (kind === 'element' ? target : target.contentWindow));

    it(`deliver a name that they share once, with the ${order[0]} first`, async () => {
      const { end, far, settle } = createPair();
      for (const target of targetsOf(end)) end.link({ origin, receive: ['Payment'] }, target);
      end.listen({ Payment: { step: true } });
      await far((other) => other.link({ send: ['Payment'] })).then(settle);
      await far((other) => other.publish('Payment', { step: 1 }));
      end.unlinkOldest();
      await settle();
      await far((other) => other.publish('Payment', { step: 2 }));
      expect(end.takeHeard().map(([, { step }]) => step)).to.eql([1, 2]);
    });

    it(`refuse a name that would go both ways, with the ${order[0]} first`, () => {
      const { end } = createPair();
      const [first, second] = targetsOf(end);
      end.link({ origin, send: ['Cart'] }, first);
      expect(() => end.link({ origin, receive: ['Cart'] }, second)).to.throw('has one owner');
    });
  }
});

describe('links to several targets', () => {
  it('end a ring of relays, and name what went round', async () => {
    const { port1, port2 } = new MessageChannel();
    afterTest(link(port1, { send: ['Theme'] }));
    afterTest(link(port2, { receive: ['Theme'] }));
    // A handshake for a name without state ends in a forget.
    await new Promise((resolve) => {
      port2.addEventListener('message', ({ data }) => data[2] === 'forget' && resolve());
    });
    publish('Theme', { dark: true });
    const error = await until(() => takeErrors()[0]);
    expect(error.message).to.contain('[strux] Stopped relaying Theme');
    expect(store.getState()).to.eql({ Theme: { dark: true } });
  });

  it('relay a name onwards, and nothing back', async () => {
    const owner = linkToTest({ receive: ['Cart'] });
    const reader = linkToTest({ send: ['Cart'] });
    await Promise.all([owner.exchange(), reader.exchange(message('hello', 'reader', ['Cart']))]);
    const echoes = await owner.exchange(
      message('welcome', 'owner', ['Cart']),
      ...stateMessages('Cart', { count: 1, items: [] }),
      message('change', 'Cart', { count: 2 }, { relays: 3 }),
      message('forget', 'Cart'),
    );
    expect(echoes).to.eql([]);
    expect(await reader.exchange()).to.eql([
      message('change', 'Cart', { count: 1, items: [] }, { relays: 1 }),
      message('change', 'Cart', { count: 2 }, { relays: 4 }),
      message('forget', 'Cart'),
    ]);
  });

  it('relay, and let an observer catch up on, what arrived while nobody listened', async () => {
    const owner = linkToTest({ receive: ['Cart'] });
    await owner.exchange(
      ...stateMessages('Cart', { count: 1, total: 5 }),
      message('change', 'Cart', { count: 2 }),
    );
    const reader = linkToTest({ send: ['Cart'] });
    await reader.exchange();
    expect(await reader.exchange(message('welcome', 'reader', ['Cart']))).to.eql(
      stateMessages('Cart', { count: 2, total: 5 }),
    );
    const heard = [];
    observe({ Cart: { count: true } }, (_, source, diff) => heard.push(diff), { catchUp: true });
    await owner.exchange(message('change', 'Cart', { count: 3 }));
    expect(heard).to.eql([{ count: 2 }, { count: 3 }]);
  });

  it('relay a chain as it came, stopped or not', async () => {
    const owner = linkToTest({ receive: ['Cart'] });
    const reader = linkToTest({ send: ['Cart'] });
    await owner.exchange(...stateMessages('Cart', {}));
    await reader.exchange(message('hello', 'reader', ['Cart']));
    const chain = { origin: 'relayed', depth: 7, sources: ['Cart'] };
    const chains = [chain, { ...chain, stopped: true }, chain];
    await owner.exchange(...chains.map((one) => message('change', 'Cart', {}, { chain: one })));
    expect((await reader.exchange()).map((parts) => parts[5].chain)).to.eql(chains);
  });

  it('send one name to each of them', async () => {
    const readers = [linkToTest({ send: ['Cart'] }), linkToTest({ send: ['Cart'] })];
    for (const { exchange } of readers) await exchange(message('hello', 'reader', ['Cart']));
    publish('Cart', { count: 1 });
    for (const { exchange } of readers) {
      expect(await exchange()).to.eql([message('change', 'Cart', { count: 1 })]);
    }
  });

  it('share a received name as instances do, and only its last writer drops it', async () => {
    const [first, second] = [linkToTest({ receive: ['Cart'] }), linkToTest({ receive: ['Cart'] })];
    await first.exchange(...stateMessages('Cart', { count: 1, owner: 'first' }));
    await second.exchange(...stateMessages('Cart', { count: 5, owner: 'second' }));
    await first.exchange(message('change', 'Cart', { count: 2 }));
    await second.exchange(message('forget', 'Cart'));
    expect(store.getState()).to.eql({ Cart: { count: 2, owner: 'first' } });
    await first.exchange(message('forget', 'Cart'));
    expect(store.getState()).to.eql({});
  });
});
