import { expect } from '@open-wc/testing';
import { publish, store } from 'strux/core';
import { link } from 'strux/link';
import { afterTest, takeErrors, until } from '../support/page.js';
import { shareHost, startWorker } from './support/pair.js';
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
