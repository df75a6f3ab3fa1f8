import { expect } from '@open-wc/testing';
import { clear, forget, observe, onError, publish, select, wire } from 'strux/core';
import { describeWiring, diagnose, trace } from 'strux/devtools';
import { persist } from 'strux/persist';
import { afterTest, until } from '../support/page.js';
import { openPanel } from './panel.js';
import { ignore } from './parts.js';

function memoryStorage() {
  const texts = new Map();
  return {
    texts,
    isFull: false,
    getItem: (key) => texts.get(key),
    setItem(key, text) {
      if (this.isFull) throw new Error('Full');
      texts.set(key, text);
    },
    removeItem: (key) => texts.delete(key),
  };
}

/** Saves `Cart.count` as another page would have. */
function saveElsewhere({ texts }, count) {
  texts.set('strux::Cart', '{"format":1,"generation":"g","version":1,"keys":["count"]}');
  texts.set('strux::Cart:g:1:count', `[${count},"w",${count}]`);
  dispatchEvent(new StorageEvent('storage', { key: 'strux::Cart:g:1:count' }));
}

function save(name, keys, options) {
  const stop = persist(name, { keys, storage: memoryStorage(), ...options });
  afterTest(stop);
  return stop;
}

function record() {
  const changes = [];
  afterTest(trace((change) => changes.push(change)));
  return changes;
}

const codes = () => diagnose().map(({ severity, code }) => `${severity}: ${code}`);

describe('describeWiring, with persist', () => {
  it('lists each live call under its source, and no observer or rule', () => {
    const stops = [
      save('Cart', ['lines', 'count'], { storage: sessionStorage, prefix: 'ada' }),
      save('Cart', ['note'], { prefix: 'ada' }),
    ];
    const saved = [
      { keys: ['note'], storage: 'custom', prefix: 'ada', isSaving: true },
      { keys: ['count', 'lines'], storage: 'session', prefix: 'ada', isSaving: true },
    ];
    expect(describeWiring()).to.eql({
      sources: [{ name: 'Cart', keys: [], seen: false, link: null, saved }],
      observers: [],
      rules: [],
    });
    for (const stop of stops) stop();
    expect(describeWiring().sources).to.eql([]);
  });

  it('still lists a select of a saved key', () => {
    save('Cart', ['count']);
    afterTest(select('Cart', 'count').subscribe(ignore));
    expect(describeWiring().observers).to.eql([{ name: '(select)', instances: 1 }]);
  });
});

describe('trace, with persist', () => {
  it('has via only for what came from storage or another tab', () => {
    const storage = memoryStorage();
    const changes = record();
    saveElsewhere(storage, 1);
    save('Cart', ['count'], { storage });
    saveElsewhere(storage, 2);
    publish('Cart', { count: 3 });
    expect(changes.map(({ via }) => via)).to.eql(['storage', 'tab', undefined]);
    expect(changes[2]).not.to.have.property('via');
  });

  it('has via for a clear that follows a removal in another tab', () => {
    const storage = memoryStorage();
    saveElsewhere(storage, 1);
    save('Cart', ['count'], { storage });
    const changes = record();
    storage.texts.clear();
    dispatchEvent(new StorageEvent('storage', { key: null }));
    expect(changes.map(({ kind, via }) => [kind, via])).to.eql([['clear', 'tab']]);
  });

  it('has no outcome for it, whoever else has rules', () => {
    const changes = record();
    save('Cart', ['count', 'lines']);
    publish('Cart', { count: 1 });
    observe({ Cart: { count: true } }, ignore, { name: 'Log' });
    publish('Cart', { count: 2 });
    wire({ Badge: { Cart: { count: true } } });
    publish('Cart', { count: 3 });
    clear('Cart');
    expect(changes.map(({ outcomes }) => outcomes.map(({ observer }) => observer))).to.eql([
      [],
      ['Log'],
      ['Log', 'Badge'],
      ['Log', 'Badge'],
    ]);
  });
});

describe('diagnose, with persist', () => {
  it('says nothing of a name or a key that is yet to come', () => {
    save('Draft', ['text']);
    save('Cart', ['item', 'items', 'coupon']);
    publish('Cart', { items: [] });
    expect(codes()).to.eql([]);
  });

  it('finds a misspelt name and a misspelt key', () => {
    save('Basket', ['lnies']);
    save('Setings', ['theme']);
    publish('Basket', { lines: [] });
    publish('Settings', { theme: 'dark' });
    expect(codes()).to.eql(['warning: unknown-key', 'warning: unknown-source']);
    expect(diagnose().map(({ message }) => /mean "(.*)"/.exec(message)[1])).to.eql([
      'lines',
      'Settings',
    ]);
  });

  it('warns once of a saved secret, before it has a value and whoever reads it', () => {
    save('Session', ['token', 'user']);
    expect(codes()).to.eql(['warning: exposed-secret']);
    publish('Session', { token: 'hunter2' });
    expect(codes()).to.eql(['warning: exposed-secret']);
    observe({ Session: { token: true } }, ignore);
    expect(codes()).to.eql(['warning: exposed-secret']);
    const [{ message }] = diagnose();
    expect(message).to.contain('saves the key "token"').and.not.to.contain('hunter2');
  });

  it('goes by the saved value once the slice is forgotten', () => {
    save('Card', ['pin', 'credentials']);
    publish('Card', { pin: '1234', credentials: 'include' });
    forget('Card');
    expect(diagnose().map(({ message }) => /key "(\w+)"/.exec(message)[1])).to.eql(['pin']);
  });

  it('still finds an unsaved secret of a saved name', () => {
    save('Session', ['user']);
    publish('Session', { user: 'ada', password: '' });
    expect(codes()).to.eql(['warning: exposed-secret']);
    expect(diagnose()[0].message).to.contain('publishes the key "password"');
  });
});

describe('the inspector, with persist', () => {
  it('says in words where a change came from', async () => {
    const storage = memoryStorage();
    const panel = await openPanel();
    saveElsewhere(storage, 1);
    save('Cart', ['count'], { storage });
    saveElsewhere(storage, 2);
    publish('Cart', { count: 3 });
    await panel.waitFor('.change', 3);
    expect(panel.texts('.via')).to.eql(['from another tab', 'from storage']);
    expect(panel.names()).to.eql(['Cart']);
  });

  it('follows a call while it saves, fails, recovers and stops', async () => {
    afterTest(onError(ignore));
    const storage = memoryStorage();
    const stop = save('Cart', ['count'], { storage });
    const panel = await openPanel();
    await panel.click('State');
    const shows = (...texts) => until(() => panel.texts('.saved, .saving').join() === texts.join());
    await shows('saved', 'saved in a custom storage: count');
    expect(panel.texts('.slice .leaf')).to.eql(['No state now.']);

    storage.isFull = true;
    publish('Cart', { count: 1 });
    await shows('not saving', 'not saving to a custom storage: count');
    storage.isFull = false;
    publish('Cart', { count: 2 });
    await shows('saved', 'saved in a custom storage: count');
    stop();
    await shows();
  });

  it('shows names, keys and prefixes as text', async () => {
    save('constructor', ['<img src=x>'], { prefix: '<i>' });
    const panel = await openPanel();
    await panel.click('State');
    const label = 'saved in a custom storage (prefix <i>): <img src=x>';
    expect(panel.texts('.saving')).to.eql([label]);
    expect(panel.texts('.node title')).to.eql([`constructor ${label}`]);
    expect(panel.texts('.slice .leaf')).to.eql(['No state now.']);
    expect(panel.all('img, i')).to.eql([]);
  });
});
