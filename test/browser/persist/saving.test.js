import { expect } from '@open-wc/testing';
import { clear, emit, forget, observe, onError, publish, store } from 'strux/core';
import { diagnose } from 'strux/devtools';
import { persist } from 'strux/persist';
import { reset } from 'strux/testing';
import { afterTest, nextTask, takeErrors, takeWarnings, until } from '../support/page.js';
import {
  announce,
  entriesOf,
  expectOneReport,
  HEAD,
  memoryStorage,
  runtime,
  savedIn,
  seed,
  slice,
} from './support/storage.js';

const start = (options) => persist('Cart', { keys: ['a', 'b'], ...options });
const keeper = () => [...runtime.keepers.get('Cart')][0];

async function change(patch) {
  publish('Cart', patch);
  await nextTask();
}

function hear() {
  const heard = [];
  observe({ Cart: { a: true, b: true } }, (_appState, _source, diff) =>
    heard.push([diff, runtime.current.cause.via]),
  );
  return heard;
}

/** Runs `work` while the queue is busy. */
function inHandler(work) {
  const stop = observe({ Session: { go: true } }, work);
  emit('Session', 'go', 1);
  stop();
}

describe('saving', () => {
  it('loads as one ordinary change, and writes nothing', async () => {
    const storage = memoryStorage(entriesOf({ a: 1, b: 2, unlisted: 3 }));
    const heard = hear();
    start({ storage });
    expect([heard, slice()]).to.eql([[[{ a: 1, b: 2 }, 'storage']], { a: 1, b: 2 }]);
    await change({ other: 1 });
    expect(storage.writes).to.eql([]);
  });

  it('writes a burst before the next task, once for each key and once for the head', async () => {
    const storage = memoryStorage();
    start({ storage });
    for (let count = 1; count <= 1000; count++) publish('Cart', { a: count, b: -count });
    await Promise.resolve();
    expect([savedIn(storage), storage.writes.length]).to.eql([{ a: 1000, b: -1000 }, 3]);
    await change({ a: 0 });
    expect(storage.writes.length).to.equal(4);
  });

  it('keeps saved keys that it does not list', async () => {
    seed({ unlisted: 1 });
    start();
    await change({ a: 1 });
    expect(savedIn()).to.eql({ unlisted: 1, a: 1 });
  });

  it('saves no event, forget or replacement of the store', async () => {
    seed({ a: 1 });
    start();
    emit('Cart', 'a', 2);
    store.dispatch({ type: 'strux', appState: { Cart: { a: 3 } } });
    forget('Cart');
    await nextTask();
    expect(savedIn()).to.eql({ a: 1 });
  });

  it('saves as far as a loop was delivered, and goes on', async () => {
    start();
    const stop = observe({ Cart: { a: true } }, (_state, _source, { a }) =>
      publish('Cart', { a: a + 1 }),
    );
    await change({ a: 0 });
    expectOneReport(/Stopped a loop/);
    expect(savedIn()).to.eql({ a: 100 });
    stop();
    await change({ b: 1 });
    expect(savedIn()).to.eql(slice());
  });

  it('saves nothing that a copy of protocol 1 publishes, and warns once of its instances', async () => {
    start();
    for (const member of [{ name: 'Cart' }, { name: 'Cart' }]) {
      runtime.join(member);
      runtime.leave(member);
    }
    runtime.commit('Cart', { a: 1 }, {});
    await change({ b: 1 });
    expect(savedIn()).to.eql({ b: 1 });
    expect(takeWarnings().map((text) => text.slice(0, 23))).to.eql(['[strux] persist("Cart")']);
  });

  it('keeps names and prefixes apart, whatever characters they have', async () => {
    persist('b:c', { keys: ['__proto__'], prefix: 'a' });
    persist('c', { keys: ['__proto__'], prefix: 'a:b' });
    publish('b:c', { ['__proto__']: 1 });
    publish('c', { ['__proto__']: 2 });
    await nextTask();
    clear('c');
    expect(Object.entries(savedIn(localStorage, 'strux:a:b%3Ac'))).to.eql([['__proto__', 1]]);
    expect(localStorage.length).to.equal(2);
  });

  it('describes itself to tools', () => {
    start({ storage: sessionStorage, prefix: 'ada' });
    const { storage, prefix, keys, isSaving } = keeper();
    expect([storage, prefix, keys, isSaving]).to.eql(['session', 'ada', ['a', 'b'], true]);
  });

  it('refuses bad input, and starts nothing', () => {
    for (const [options, message] of [
      [{ keys: undefined }, /keys must be an array, but got undefined/],
      [{ keys: [] }, /at least one key, but got \[\]/],
      [{ version: 1.5 }, /whole number from 1, but got 1.5/],
      [{ migrate: 1 }, /migrate must be a function/],
      [{ storage: 'disk' }, /"local", "session" or an object .* but got "disk"/],
      [{ storage: null }, /but got null/],
      [{ prefix: '' }, /prefix must be a non-empty string/],
      [{ tabs: 0 }, /tabs must be a boolean/],
      [{ signal: {} }, /signal must be an AbortSignal/],
      [{ key: 'a' }, /one of keys, .* but got "key"/],
    ]) {
      expect(() => start(options)).to.throw(TypeError, message);
    }
    expect(() => persist('', { keys: ['a'] })).to.throw(TypeError, /name must be/);
    expect(() => persist('Cart')).to.throw(TypeError, /options must be an object/);
    expect(runtime.keepers.size).to.equal(0);
  });
});

describe('stopping', () => {
  it('writes what is pending, also in a handler, and leaves the slice', async () => {
    const stop = start();
    inHandler(() => (publish('Cart', { a: 1 }), stop()));
    expect([savedIn(), slice()]).to.eql([{ a: 1 }, { a: 1 }]);
    await change({ a: 2 });
    stop();
    expect(savedIn()).to.eql({ a: 1 });
  });

  it('stops when its signal aborts, and does not start with one that has', async () => {
    const controller = new AbortController();
    start({ signal: controller.signal });
    publish('Cart', { a: 1 });
    controller.abort();
    start({ signal: controller.signal, prefix: 'other' });
    await change({ b: 2 });
    expect([savedIn(), slice()]).to.eql([{ a: 1 }, { a: 1, b: 2 }]);
  });

  it('stops the first call for a storage, and not one for another', async () => {
    const stopFirst = start();
    start({ storage: 'session' });
    publish('Cart', { a: 1 });
    start({ keys: ['b'], storage: localStorage });
    stopFirst();
    await change({ a: 2, b: 2 });
    expect(savedIn()).to.eql({ a: 1, b: 2 });
    expect(savedIn(sessionStorage)).to.eql({ a: 2, b: 2 });
  });

  it('clears the name in memory for another prefix, stopped or not and in any storage', async () => {
    const stop = start({ prefix: 'ada' });
    publish('Cart', { a: 1, other: 1 });
    stop();
    start({ prefix: 'bob', storage: 'session' });
    expect(slice()).to.equal(undefined);
    inHandler(() => (publish('Cart', { b: 2 }), start({ prefix: 'ada' })));
    await change({ a: 3 });
    expect(slice()).to.eql({ a: 3 });
    expect(savedIn(sessionStorage, 'strux:bob:Cart')).to.eql({ b: 2 });
    expect(savedIn(localStorage, 'strux:ada:Cart')).to.eql({ a: 3 });
  });

  it('ends at reset, which leaves storage alone and forgets the prefix', async () => {
    start({ prefix: 'ada' });
    publish('Cart', { a: 1 });
    reset();
    await change({ a: 2 });
    start();
    expect([localStorage.length, slice()]).to.eql([0, { a: 2 }]);
  });
});

describe('clearing', () => {
  it('removes all of the name from each storage, and saving goes on', async () => {
    const storage = memoryStorage({
      ...entriesOf({ a: 1, unlisted: 1 }, { version: 2 }),
      [`${HEAD}:unreadable:0`]: 'x',
      [`${HEAD}:unreadable:1`]: 'y',
    });
    seed({ a: 1 }, { generation: 'dead' });
    seed({ a: 2, unlisted: 1 });
    localStorage.setItem('strux::Cart2', 'kept');
    start();
    start({ storage });
    expectOneReport(/version 2/);
    inHandler(() => (publish('Cart', { a: 'private' }), clear('Cart')));
    await nextTask();
    expect([Object.keys(localStorage), storage.texts.size]).to.eql([['strux::Cart2'], 0]);
    await change({ b: 1 });
    expect([savedIn(), savedIn(storage)]).to.eql([{ b: 1 }, { b: 1 }]);
  });

  it('removes it once a blocked storage allows', async () => {
    const storage = memoryStorage(entriesOf({ a: 'private' }));
    start({ storage });
    storage.isBlocked = true;
    clear('Cart');
    expectOneReport(/Blocked/);
    storage.isBlocked = false;
    dispatchEvent(new Event('pagehide'));
    expect([storage.texts.size, slice()]).to.eql([0, undefined]);
  });

  it('keeps what is saved or pending at a clear in memory', () => {
    start();
    publish('Cart', { a: 1 });
    runtime.clearInMemory('Cart');
    expect([savedIn(), slice(), keeper().saved]).to.eql([{ a: 1 }, undefined, {}]);
  });
});

describe('versions', () => {
  it('replaces all saved keys with what migrate returns', () => {
    seed({ items: [1], gone: 1 });
    const calls = [];
    const migrate = (...args) => (calls.push(args), { a: args[0].items, unlisted: 2 });
    start({ version: 3, migrate });
    expect(calls).to.eql([[{ items: [1], gone: 1 }, 1]]);
    expect([slice(), savedIn()]).to.eql([{ a: [1] }, { a: [1], unlisted: 2 }]);
    expect(localStorage.length).to.equal(3);
  });

  for (const [what, fields, migrate, message] of [
    ['has no migrate', {}, undefined, /version 1: "The call has no migrate/],
    ['migrate throws', {}, (saved) => saved.x.y, /cannot migrate/],
    ['migrate is async', {}, () => Promise.reject(new Error()), /returned \[object Promise/],
    ['migrate returns a function', {}, () => ({ a() {} }), /holds a function/],
    ['finds a newer version', { version: 3 }, undefined, /version 3, but this call has version 2/],
    ['finds a newer format', { format: 2, keys: 0, generation: 0 }, undefined, /format 2/],
  ]) {
    it(`runs from memory, and leaves the data alone, if it ${what}`, async () => {
      const storage = memoryStorage(entriesOf({ a: 1 }, fields));
      const before = [...storage.texts];
      start({ storage, version: 2, migrate });
      expect(slice()).to.equal(undefined);
      await change({ a: 2 });
      await change({ a: 3 });
      expect([slice(), [...storage.texts], keeper().isSaving]).to.eql([{ a: 3 }, before, false]);
      expectOneReport(message);
    });
  }

  it('keeps the old data until there is room for the new', async () => {
    const storage = memoryStorage(entriesOf({ a: 'x'.repeat(100) }));
    const before = [...storage.texts];
    storage.room = 220;
    start({ storage, version: 2, migrate: ({ a }) => ({ b: 1, a: a.toUpperCase() }) });
    expectOneReport(/Full/);
    expect([slice().a[0], [...storage.texts]]).to.eql(['X', before]);
    storage.room = Infinity;
    await change({ b: 2 });
    expect([savedIn(storage), storage.texts.size]).to.eql([slice(), 3]);
  });

  it('checks the version again at each write', async () => {
    seed({ a: 1 });
    start();
    seed({ a: 2 }, { version: 2 });
    await change({ a: 3 });
    expectOneReport(/version 2/);
    expect(savedIn()).to.eql({ a: 2 });
  });

  it("follows an older tab's data, and takes it over at its own first write", async () => {
    start({ version: 2, migrate: ({ old }) => ({ a: old }) });
    for (const old of [1, 2]) {
      seed({ old });
      announce();
    }
    expect([slice(), savedIn()]).to.eql([{ a: 2 }, { old: 2 }]);
    await change({ b: 1 });
    expect(savedIn()).to.eql({ a: 2, b: 1 });
  });

  it('restores its head if an older tab has written over it', () => {
    seed({ a: 1 });
    start({ version: 2, migrate: ({ a }) => ({ b: a }) });
    seed({ a: 9 });
    announce();
    expect([slice(), savedIn()]).to.eql([{ b: 1 }, { b: 1 }]);
  });
});

describe('a storage that fails', () => {
  it('reports a full localStorage once, saves what fits, and resumes', async () => {
    start();
    await change({ b: 1 });
    for (let size = 2 ** 22, index = 0; size > 2 ** 10;) {
      try {
        localStorage.setItem(`filler${index++}`, 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
    const a = 'x'.repeat(2 ** 16);
    await change({ a, b: 2 });
    await change({ b: 3 });
    expectOneReport(/cannot use its storage/);
    expect([savedIn(), keeper().isSaving]).to.eql([{ b: 3 }, false]);
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith('filler')) localStorage.removeItem(key);
    }
    dispatchEvent(new Event('pagehide'));
    expect([savedIn(), keeper().isSaving]).to.eql([{ a, b: 3 }, true]);
  });

  it('starts while localStorage is blocked, and loads and saves once it is not', async () => {
    seed({ a: 1, b: 1 });
    const descriptor = Object.getOwnPropertyDescriptor(window, 'localStorage');
    const unblock = () => Object.defineProperty(window, 'localStorage', descriptor);
    afterTest(unblock);
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked.', 'SecurityError');
      },
    });
    start({ tabs: false });
    await change({ a: 2 });
    expectOneReport(/Blocked/);
    unblock();
    await change({ a: 3 });
    expect([slice(), savedIn()]).to.eql([
      { a: 3, b: 1 },
      { a: 3, b: 1 },
    ]);
  });

  for (const [what, methods, message] of [
    ['returns a promise', { getItem: () => Promise.reject(new Error()) }, /returns a promise/],
    ['has an async method', { async removeItem() {} }, /returns a promise/],
    ['returns no text', { getItem: () => 1 }, /must return a string or null, but returned 1/],
  ]) {
    it(`never writes to one that ${what}`, async () => {
      const storage = Object.assign(memoryStorage(), methods);
      start({ storage });
      await change({ a: 1 });
      clear('Cart');
      expectOneReport(message);
      expect(storage.writes).to.eql([]);
    });
  }

  it('lets an error listener clear the name', async () => {
    start();
    afterTest(onError(() => clear('Cart')));
    await change({ a() {}, b: 1 });
    expect([localStorage.length, slice(), takeErrors()]).to.eql([0, undefined, []]);
  });
});

describe('other tabs', () => {
  it('never echoes a change, even if a handler answers with a copy', async () => {
    const storage = memoryStorage();
    const heard = hear();
    start({ storage });
    observe({ Cart: { a: (a) => !Object.isFrozen(a) } }, (_state, _source, { a }) =>
      publish('Cart', { a: Object.freeze([...a]) }),
    );
    seed({ a: [1] }, {}, storage);
    storage.writes.length = 0;
    announce('wrapped');
    await nextTask();
    expect([heard[0], storage.writes]).to.eql([[{ a: [1] }, 'tab'], []]);
  });

  it('ignores the events of other storages and names', () => {
    start();
    seed({ a: 1 });
    announce(HEAD, { storageArea: sessionStorage });
    announce('strux::Cart2');
    expect(slice()).to.equal(undefined);
  });

  it('catches up on a return from the back/forward cache', () => {
    const restore = () => dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    start();
    seed({ a: 1 });
    restore();
    expect(slice()).to.eql({ a: 1 });
    localStorage.clear();
    seed({ b: 2 }, { generation: 'next' });
    restore();
    expect([slice(), savedIn()]).to.eql([{ b: 2 }, { b: 2 }]);
  });

  it('writes its item again if an older one lands on it', async () => {
    seed({ a: 1 }, { clock: 5 });
    start();
    await change({ a: 2 });
    seed({ a: 3 }, { clock: 5 });
    announce(`${HEAD}:g:1:a`);
    expect([slice(), savedIn()]).to.eql([{ a: 2 }, { a: 2 }]);
  });

  it('takes its items along when another tab has begun to save at the same moment', async () => {
    start();
    await change({ a: 1 });
    seed({ b: 2 }, { generation: 'rival' });
    await change({ a: 2 });
    announce();
    expect([slice(), savedIn()]).to.eql([
      { a: 2, b: 2 },
      { a: 2, b: 2 },
    ]);
  });

  it('takes nothing along after its own localStorage.clear(), once it has been overtaken', () => {
    seed({ a: 'private' });
    start();
    seed({ a: 'private' }, { version: 2 });
    announce();
    expectOneReport(/version 2/);
    localStorage.clear();
    seed({ b: 1 }, { generation: 'next' });
    announce();
    expect([slice(), savedIn()]).to.eql([{ b: 1 }, { b: 1 }]);
  });

  it('takes back a write that has crossed a removal', async () => {
    const head = entriesOf({ a: 1 })[HEAD];
    seed({ a: 1 });
    start();
    await change({ b: 'private' });
    announce(HEAD, { oldValue: head, newValue: null });
    expect([slice(), localStorage.length]).to.eql([undefined, 0]);
  });

  it('keeps their values out with tabs: false', async () => {
    seed({ a: 1 });
    start({ tabs: false });
    seed({ a: 2, b: 2 }, { clock: 2 });
    announce();
    await change({ b: 3 });
    expect([slice(), savedIn()]).to.eql([
      { a: 1, b: 3 },
      { a: 2, b: 3 },
    ]);
  });

  for (const tabs of [true, false]) {
    it(`clears the name at a removal, heard of or not, with tabs: ${tabs}`, async () => {
      start({ storage: 'session' });
      start({ tabs });
      for (const notice of [async () => announce(null), () => change({ b: 1 })]) {
        await change({ a: 'private', other: 1 });
        localStorage.clear();
        await notice();
        expect([slice(), localStorage.length, sessionStorage.length]).to.eql([undefined, 0, 0]);
      }
    });
  }
});

describe('a change that finds its saved data gone', () => {
  const leavePage = () => {
    for (const type of ['pagehide', 'pageshow']) dispatchEvent(new PageTransitionEvent(type));
  };

  async function dropChange(storage = localStorage) {
    await change({ a: 'ada' });
    storage.clear();
    await change({ a: 'bob' });
    expect(slice()).to.equal(undefined);
  }

  for (const storage of [localStorage, sessionStorage]) {
    it(`is warned of once, in ${storage === localStorage ? 'local' : 'session'}Storage`, async () => {
      start({ storage });
      await dropChange(storage);
      const warning = await until(() => takeWarnings()[0]);
      expect(warning).to.match(/dropped a change.* clear\("Cart"\), not localStorage\.clear\(\)/);
      await dropChange(storage);
      leavePage();
      expect(takeWarnings()).to.eql([]);
    });
  }

  it('leaves diagnose no renamed class to suspect', async () => {
    start();
    await dropChange();
    leavePage();
    expect(takeWarnings()).to.have.length(1);
    expect(diagnose().map(({ code }) => code)).not.to.include('renamed-class');
  });

  it('is warned of if the call stops and the page leaves at once', async () => {
    const stop = start();
    await change({ a: 'ada' });
    localStorage.clear();
    publish('Cart', { a: 'bob' });
    stop();
    leavePage();
    expect(takeWarnings()).to.have.length(1);
  });

  for (const [what, storage, event, count] of [
    ["another tab's clear", localStorage, () => announce(HEAD), 0],
    ["another tab's localStorage.clear()", localStorage, () => announce(null), 0],
    ['a removal under a wrapper', memoryStorage(), () => announce('wrapped'), 0],
    ['the removal of another name', localStorage, () => announce('strux::Other'), 1],
  ]) {
    it(`is ${count ? 'still' : 'not'} warned of if the event of ${what} follows`, async () => {
      start({ storage });
      await dropChange(storage.texts ?? storage);
      event();
      leavePage();
      expect(takeWarnings()).to.have.length(count);
    });
  }
});

describe('a page that leaves', () => {
  it('saves each change at once, and in bursts again when it comes back', async () => {
    start();
    dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true }));
    publish('Cart', { a: 1 });
    expect(savedIn()).to.eql({ a: 1 });
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    publish('Cart', { a: 2 });
    expect(savedIn()).to.eql({ a: 1 });
    await nextTask();
    expect(savedIn()).to.eql({ a: 2 });
  });
});

describe('many saved names', () => {
  for (const wrapping of ['', 'app/']) {
    it(`reads only the name that an event is about, under the key prefix "${wrapping}"`, () => {
      const storage = memoryStorage();
      for (const name of ['Other', 'Cart', 'Cart2']) persist(name, { keys: ['a'], storage });
      seed({ a: 1 }, {}, storage);
      const read = [];
      storage.getItem = (key) => (read.push(key), storage.texts.get(key));
      announce(`${wrapping}${HEAD}:g:1:a`);
      expect([slice(), read]).to.eql([{ a: 1 }, [HEAD, `${HEAD}:g:1:a`]]);
    });
  }
});
