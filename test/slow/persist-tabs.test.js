/** Seeded runs of simulated tabs, whose writes and `storage` events are delayed at random. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { persist } from 'strux/persist';
import { Browser } from '../support/tabs.js';

const keys = ['a', 'b', 'c', 'd', 'e', 'f'];
const SEEDS = 200;

/** `run` gets 2 to 6 tabs. In every other run they have all heard of an earlier write. */
function simulate(title, run, optionsOf = () => ({ keys })) {
  test(title, ({ mock }) => {
    mock.timers.enable({ apis: ['setTimeout'] });
    const warn = mock.method(console, 'warn', () => {});
    for (let seed = 1; seed <= SEEDS; seed++) {
      const browser = new Browser(seed);
      const length = 2 + browser.random(5);
      const tabs = Array.from({ length }, (_, index) => browser.open(optionsOf(index)));
      if (seed % 2) change(tabs[0], { a: ['first'] });
      browser.settle();
      try {
        run(browser, tabs);
        assert.deepEqual(tabs.map(({ errors }) => errors).flat(), []);
        // Every removal here is another tab's, so no dropped change is warned of.
        mock.timers.runAll();
        assert.equal(warn.mock.callCount(), 0);
      } catch (cause) {
        throw new Error(`Seed ${seed} fails.`, { cause });
      }
    }
  });
}

function change(tab, patch) {
  tab.run(({ publish }) => publish('Cart', patch));
}

/** Lets the tabs fall silent, and returns what they and a new tab all have. */
function agreed(browser, tabs) {
  browser.settle();
  const { slice } = browser.open({ keys });
  for (const tab of tabs) assert.deepEqual(tab.slice, slice);
  return slice;
}

/** Each change adds to the value that its tab has, as a cart does, so old values would show. */
function work(browser, tabs, label) {
  for (let turn = 0; turn < 12; turn++) {
    const tab = tabs[browser.random(tabs.length)];
    const key = keys[browser.random(3)];
    change(tab, { [key]: [...(tab.slice[key] ?? []), `${label}${turn}`] });
    for (let steps = browser.random(12); steps; steps--) browser.step();
  }
}

simulate('tabs converge, and fall silent', (browser, tabs) => {
  work(browser, tabs, 'item');
  assert.notDeepEqual(agreed(browser, tabs), {});
});

simulate('a change is one write, however many tabs hear it', (browser, tabs) => {
  change(tabs[0], { a: 1 });
  browser.settle();
  const { writes } = browser;
  change(tabs[1], { a: 2 });
  assert.deepEqual([agreed(browser, tabs), browser.writes - writes], [{ a: 2 }, 1]);
});

simulate('tabs that change different keys at once all keep their change', (browser, tabs) => {
  tabs.forEach((tab, index) => change(tab, { [keys[index]]: index }));
  assert.deepEqual(
    agreed(browser, tabs),
    Object.fromEntries(tabs.map((_, index) => [keys[index], index])),
  );
});

simulate("tabs that change the same keys at once end on one tab's values", (browser, tabs) => {
  tabs.forEach((tab, index) => change(tab, { a: index, b: index, c: index }));
  const { a, b, c } = agreed(browser, tabs);
  assert.deepEqual([typeof a, b, c], ['number', a, a]);
});

simulate(
  'the head ends up listing the keys of tabs that each list their own',
  (browser, tabs) => {
    tabs.forEach((tab, index) => change(tab, { [keys[index]]: index }));
    browser.settle();
    const { slice } = browser.open({ keys, version: 2, migrate: (saved) => saved });
    assert.deepEqual(slice, Object.fromEntries(tabs.map((_, index) => [keys[index], index])));
  },
  (index) => ({ keys: [keys[index]] }),
);

for (const [which, storageOf] of [
  ['localStorage', () => 'local'],
  ['a wrapper of it', ({ localStorage }) => Object.create(localStorage)],
]) {
  test(`a tab that sees two others begin to save in ${which} takes that for no removal`, () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const browser = new Browser(seed);
      const tabs = [browser.open({ keys }), browser.open({ keys }), browser.open()];
      const onlooker = tabs[2];
      const migrated = { version: 2, migrate: ({ a, b }) => ({ c: a ?? b }) };
      const options = [{ keys }, { keys: ['c'] }, { keys, ...migrated }][seed % 3];
      onlooker.run(({ persist }) => persist('Cart', { ...options, storage: storageOf(onlooker) }));
      change(onlooker, { unsaved: 1 });
      change(tabs[0], { a: 1 });
      change(tabs[1], { b: 2 });
      const found = [agreed(browser, tabs.slice(0, 2)), onlooker.slice.unsaved];
      assert.deepEqual(found, [{ a: 1, b: 2 }, 1], `Seed ${seed} fails.`);
    }
  });
}

simulate('tabs that change different keys shortly after each other keep them', (browser, tabs) => {
  tabs.forEach((tab, index) => {
    change(tab, { [keys[index]]: index });
    for (let steps = browser.random(8); steps; steps--) browser.step();
  });
  assert.deepEqual(
    agreed(browser, tabs),
    Object.fromEntries(tabs.map((_, index) => [keys[index], index])),
  );
});

/** Makes a change that finds the storage full. */
function failToSave(tab, patch) {
  const { setItem } = tab.localStorage;
  tab.localStorage.setItem = () => assert.fail('Full.');
  change(tab, patch);
  tab.localStorage.setItem = setItem;
  assert.match(tab.errors.pop(), /Full/);
}

simulate('what did not fit is not saved after localStorage.clear()', (browser, tabs) => {
  const other = browser.open();
  other.localStorage.setItem('filler', 'x');
  browser.settle();
  failToSave(tabs[0], { a: 'private' });
  other.localStorage.clear();
  browser.settle();
  change(tabs[0], { b: 1 });
  assert.deepEqual(agreed(browser, tabs), { b: 1 });
});

simulate("what did not fit does not undo another tab's later change", (browser, tabs) => {
  failToSave(tabs[0], { a: 'earlier', b: 'kept' });
  change(tabs[1], { a: 'later' });
  browser.settle();
  change(tabs[0], { c: 1 });
  assert.deepEqual(agreed(browser, tabs), { a: 'later', b: 'kept', c: 1 });
});

for (const how of ['clear', 'localStorage.clear']) {
  for (const [which, optionsOf] of [
    ['tabs', () => ({ keys })],
    ['tabs with tabs: false', () => ({ keys, tabs: false })],
    ['tabs that list different keys', (index) => ({ keys: keys.slice(0, index + 1) })],
  ]) {
    const run = (browser, tabs) => {
      work(browser, tabs, 'old');
      browser.settle();
      const isSaved = browser.texts.size > 0;
      if (how === 'clear') tabs[0].run(({ clear }) => clear('Cart'));
      else browser.open().localStorage.clear();
      work(browser, tabs, 'new');
      browser.settle();
      const everything = JSON.stringify([tabs.map(({ slice }) => slice), [...browser.texts]]);
      if (isSaved) assert.doesNotMatch(everything, /"(old\d|first)/);
      if (which === 'tabs') agreed(browser, tabs);
    };
    simulate(`after ${how}(), busy ${which} never write old values back`, run, optionsOf);
  }
}

simulate('tabs agree after clears in the midst of changes', (browser, tabs) => {
  for (const label of ['one', 'two', 'three']) {
    work(browser, tabs, label);
    tabs[browser.random(tabs.length)].run(({ clear }) => clear('Cart'));
  }
  work(browser, tabs, 'last');
  agreed(browser, tabs);
});

simulate('tabs that migrate at once, beside busy older ones, lose nothing', (browser, tabs) => {
  change(tabs[0], { f: 'kept' });
  browser.settle();
  const options = { keys, version: 2, migrate: ({ f }) => ({ e: f }) };
  const newer = [browser.open(options), browser.open(options)];
  change(newer[0], { d: 'newer' });
  work(browser, tabs, 'older');
  browser.settle();
  for (const { slice } of [...newer, browser.open(options)]) {
    assert.deepEqual(slice, { e: 'kept', d: 'newer' });
  }
  for (const { errors } of tabs) assert.match(errors.pop(), /version 2/);
});

test('on a server, persist checks its input and does nothing', () => {
  const used = [];
  const use = (key) => void used.push(key);
  persist('Cart', { keys, storage: { getItem: use, setItem: use, removeItem: use } })();
  assert.deepEqual(used, []);
  assert.throws(() => persist('Cart', {}), TypeError);
});
