import { expect } from '@open-wc/testing';
import { forget, observe, publish, store, wire } from 'strux';
import { describeWiring, mountInspector, StruxInspector } from 'strux/devtools';
import { afterTest, container, nextTask, takeErrors, until } from '../support/page.js';
import { openPanel, textOf } from './panel.js';
import { AWKWARD_NAMES, ignore, listenerCount, mount, observerClass, openLink } from './parts.js';

describe('mountInspector', () => {
  it('defines its element only when called, and leaves nothing once removed', async () => {
    expect(customElements.get('strux-inspector')).to.equal(undefined);
    const { element, unmount } = await openPanel();
    expect(element).to.be.instanceOf(StruxInspector);
    expect(listenerCount()).to.equal(1);
    unmount();
    expect(document.querySelector('strux-inspector')).to.equal(null);
    expect(listenerCount()).to.equal(0);
  });

  it('keeps one panel when it is called twice', async () => {
    const first = await openPanel();
    const second = await openPanel();
    first.unmount();
    expect([...document.querySelectorAll('strux-inspector')]).to.have.members([second.element]);
    expect(listenerCount()).to.equal(1);
  });

  it('rejects bad options, and adds nothing', () => {
    expect(() => mountInspector(true)).to.throw(TypeError, 'options must be an object');
    expect(() => mountInspector({ open: 'no' })).to.throw(TypeError, 'true or false, but got "no"');
    expect(document.querySelector('strux-inspector')).to.equal(null);
  });

  it('lets the class have a tag of your own, and goes on after a move', async () => {
    customElements.define('own-inspector', StruxInspector);
    const parent = container();
    parent.innerHTML = '<own-inspector open></own-inspector>';
    const inspector = parent.firstChild;
    await inspector.updateComplete;
    container().append(inspector);
    publish('Cart', { count: 1 });
    await until(() => inspector.shadowRoot.querySelector('.change'));
    expect(listenerCount()).to.equal(1);
  });
});

describe('the panel', () => {
  it('publishes nothing, and is no part of the wiring', async () => {
    const panel = await openPanel();
    for (const tab of ['State', 'Rules', 'Problems', 'Timeline']) await panel.click(tab);
    await panel.filter('Cart');
    expect(store.getState()).to.eql({});
    expect(describeWiring()).to.eql({ sources: [], observers: [], rules: [] });
  });

  it('records and counts warnings while it is collapsed', async () => {
    const panel = await openPanel({ open: false });
    observe({ Crat: { count: true } }, ignore);
    publish('Cart', { count: 1 });
    await panel.waitFor('.count');
    expect(panel.texts('button')).to.eql(['Strux inspector 1 to fix']);
    await panel.click('Strux inspector');
    expect(panel.element.hasAttribute('open')).to.equal(true);
    expect(panel.texts('.source')).to.eql(['Cart']);
  });

  it('clears the filter on Escape, then collapses, and keeps keys from the page', async () => {
    const controller = new AbortController();
    afterTest(() => controller.abort());
    const heard = [];
    addEventListener('keydown', ({ key }) => heard.push(key), controller);
    const panel = await openPanel();
    await panel.filter('Cart');
    expect(await panel.press('input', 'a')).to.equal(false);
    await panel.press('input', 'Escape');
    expect([panel.one('input').value, panel.element.open]).to.eql(['', true]);
    await panel.press('input', 'Escape');
    expect(panel.element.open).to.equal(false);
    expect(panel.focused()).to.equal(panel.one('.toggle'));
    expect(heard).to.eql([]);
  });

  it('moves between tabs with the arrow keys, Home and End', async () => {
    const panel = await openPanel();
    const visited = [];
    for (const key of ['ArrowLeft', 'ArrowRight', 'ArrowRight', 'End', 'a', 'Home']) {
      await panel.press('[aria-selected=true]', key);
      expect(panel.focused()).to.equal(panel.one('[aria-selected=true]'));
      visited.push(panel.focused().id);
    }
    expect(visited).to.eql(['Problems', 'Timeline', 'State', 'Problems', 'Problems', 'Timeline']);
  });

  it('changes its height with the arrow keys, within limits', async () => {
    const panel = await openPanel();
    const share = () => Math.round((100 * panel.one('section').offsetHeight) / innerHeight);
    const before = share();
    await panel.press('[role=separator]', 'ArrowUp');
    expect(await panel.press('[role=separator]', 'a')).to.equal(false);
    expect(share()).to.equal(before + 5);
    for (let step = 0; step < 20; step++) await panel.press('[role=separator]', 'ArrowDown');
    expect(share()).to.equal(20);
  });

  it('shows names and values as text in every view', async () => {
    const panel = await openPanel();
    for (const name of AWKWARD_NAMES) {
      observe({ [name]: { [name]: true } }, ignore, { name });
      publish(name, { [name]: name });
    }
    await panel.waitFor('.change', AWKWARD_NAMES.length);
    expect(panel.names()).to.have.members(AWKWARD_NAMES);
    for (const tab of ['Timeline', 'State', 'Rules', 'Problems']) {
      await panel.click(tab);
      for (const name of AWKWARD_NAMES) expect(panel.one('#view').textContent).to.include(name);
      expect(panel.all('img')).to.eql([]);
    }
  });
});

describe('the timeline', () => {
  const rowsOf = (panel) =>
    panel
      .all('.change')
      .map((row) => `${row.dataset.depth} ${textOf(row.querySelector('.source'))}`);

  it('puts the newest chain first, and each change under its cause', async () => {
    observe({ Cart: { n: true } }, () => ['Tax', 'Log'].map((name) => publish(name, { n: 1 })));
    observe({ Tax: { n: true } }, () => publish('Total', { n: 1 }));
    const panel = await openPanel();
    publish('Cart', { n: 1 });
    publish('Session', { n: 1 });
    await panel.waitFor('.change', 5);
    expect(rowsOf(panel)).to.eql(['0 Session', '0 Cart', '1 Tax', '2 Total', '1 Log']);

    await panel.filter('Total');
    expect(rowsOf(panel)).to.eql(['0 Total']);
    expect(panel.texts('.heading span.muted')).to.eql(['caused by Tax']);
    await panel.filter('nothing');
    expect(panel.texts('#view .empty')).to.eql(['No change matches the filter.']);
  });

  it('shows old and new values, and the outcome of each rule', async () => {
    publish('Cart', { count: 1, total: 5 });
    observe({ Cart: { count: true, total: true } }, ignore, { name: 'Badge' });
    observe({ Cart: { count: true } }, ignore, { name: 'Badge' });
    observe({ Cart: { count: () => false } }, ignore, { name: 'Limit' });
    observe({ Cart: { total: true } }, ignore, { name: 'Tax' });
    const fail = () => {
      throw new RangeError('too many');
    };
    observe({ Cart: { count: true } }, fail, { name: 'Stock' });
    wire({ Dialog: { Cart: { count: true } } });
    const panel = await openPanel();
    publish('Cart', { count: 2 });
    expect(takeErrors()).to.have.length(1);
    await panel.waitFor('.change');

    expect(panel.texts('.difference')).to.eql(['count: 1 → 2']);
    expect(panel.texts('.chips .chip')).to.eql([
      'threw Stock',
      'delivered Badge',
      'refused by validator Limit',
      'no live observer Dialog',
      'unchanged for Tax',
    ]);
    await panel.expand(panel.one('.change summary'));
    expect(panel.texts('.value')).to.eql([
      'old: {count: 1, total: 5}',
      'new: {count: 2, total: 5}',
    ]);
    expect(panel.texts('tr').slice(1)).to.eql([
      'Badge ×2 count delivered',
      'Badge total unchanged',
      'Limit count refused by validator',
      'Stock count threw RangeError: too many',
      'Tax total unchanged',
      'Dialog count no live observer',
    ]);
  });

  it('marks catching up, a change of nothing, further keys and a stopped loop', async () => {
    const panel = await openPanel();
    publish('Cart', { a: 1, b: 1, c: 1, d: 1, e: 1 });
    publish('Cart', {});
    observe({ Cart: { a: true } }, ignore, { catchUp: true });
    await panel.waitFor('.change', 3);
    const [caughtUp, same, first] = panel.texts('.change');
    expect(caughtUp).to.include('catch-up');
    expect(same).to.include('no key changed');
    expect(first).to.include('no rule').and.include('c: undefined → 1 +2 more');

    observe({ Ping: { n: true } }, (appState, source, { n }) => publish('Ping', { n: n + 1 }));
    publish('Ping', { n: 0 });
    expect(takeErrors()).to.have.length(1);
    await panel.waitFor('.chip.threw');
    expect(panel.texts('.chip.threw')).to.eql(['stopped by the loop guard']);
  });

  it('corrects a row whose async handler rejects', async () => {
    const panel = await openPanel();
    let reject;
    observe({ Cart: { count: true } }, () => new Promise((_, fail) => (reject = fail)), {
      name: 'Badge',
    });
    publish('Cart', { count: 1 });
    await panel.waitFor('.chip.delivered');
    reject('boom');
    await panel.waitFor('.chip.threw');
    expect(panel.texts('.chip')).to.eql(['threw Badge']);
    expect(takeErrors()).to.have.length(1);
  });

  it('records nothing while paused, and clears', async () => {
    const panel = await openPanel();
    publish('Before', {});
    await panel.click('Pause');
    publish('During', {});
    expect(panel.texts('.toolbar span')).to.eql(['Paused after 1 change. The last 500 are kept.']);
    await panel.click('Resume');
    publish('After', {});
    await panel.waitFor('.change', 2);
    expect(rowsOf(panel)).to.eql(['0 After', '0 Before']);
    await panel.click('Clear');
    expect(rowsOf(panel)).to.eql([]);
  });

  it('draws a burst of 10,000 changes once, and keeps the last 500', async () => {
    const panel = await openPanel();
    let renders = 0;
    panel.element.addController({ hostUpdated: () => renders++ });
    for (let count = 1; count <= 10_000; count++) {
      publish('Cart', { count });
      await Promise.resolve();
    }
    expect(renders).to.equal(0);
    await panel.waitFor('.change', 500);
    expect(panel.texts('.toolbar span')).to.eql(['10,000 changes. The last 500 are kept.']);
    const differences = panel.texts('.difference');
    expect([differences[0], differences[499]]).to.eql([
      'count: 9999 → 10000',
      'count: 9500 → 9501',
    ]);
  });

  it('looks its observers up once in a burst, and still lights what it has dropped', async () => {
    let lookups = 0;
    class Absent extends observerClass('Absent') {
      static get struxName() {
        lookups++;
        return 'Absent';
      }
    }
    Absent.takesStateWhen({ Cart: { count: true } });
    observe({ Session: { user: true } }, ignore, { name: 'Menu' });
    const panel = await openPanel();
    publish('Session', { user: 'ada' });
    publish('Cart', { count: 0 });
    const before = lookups;
    for (let count = 1; count <= 1000; count++) publish('Cart', { count });
    expect(lookups).to.equal(before);

    await panel.waitFor('.change', 500);
    expect(panel.texts('.source')).not.to.include('Session');
    expect(panel.all('.edge.delivered')).to.have.length(1);
    expect(new Set(panel.texts('.chips'))).to.eql(new Set(['no live observer Absent']));
  });

  it('holds no root of the store for the changes that it has yet to draw', async function () {
    if (!globalThis.gc) this.skip();
    const panel = await openPanel();
    const roots = [];
    const keep = (appState) => roots.push(new WeakRef(appState));
    observe({ Cart: { count: true } }, (appState, source, diff) => {
      keep(appState);
      publish('Tax', diff);
    });
    observe({ Tax: { count: true } }, keep);
    // Drawing waits for a timer, and a `WeakRef` holds on until its task is over.
    const { setTimeout } = window;
    const delayed = [];
    window.setTimeout = (callback) => void delayed.push(callback);
    try {
      for (let count = 0; count < 3; count++) publish('Cart', { count });
    } finally {
      window.setTimeout = setTimeout;
    }
    publish('Other', {});
    store.getState();
    await nextTask();
    await gc({ type: 'major', execution: 'async' });
    expect(roots.map((root) => root.deref())).to.eql(Array(6).fill(undefined));
    expect(panel.all('.change')).to.eql([]);
    for (const callback of delayed) callback();
    await panel.waitFor('.change', 7);
  });

  it('lets go of a value once its changes have left the history', async function () {
    if (!globalThis.gc) this.skip();
    const panel = await openPanel();
    const reference = await (async () => {
      const badge = await mount(observerClass('Badge'));
      publish('Focus', { badge });
      await panel.waitFor('.change');
      badge.remove();
      return new WeakRef(badge);
    })();
    for (let count = 0; count <= 500; count++) publish('Focus', { badge: count });
    await panel.waitFor('.change', 500);
    await until(async () => {
      await nextTask();
      await gc({ type: 'major', execution: 'async' });
      return !reference.deref();
    });
  });
});

describe('the other tabs', () => {
  it('follow the state, also when a slice is forgotten, and mark linked slices', async () => {
    openLink({ send: ['Cart'] });
    const panel = await openPanel();
    await panel.click('State');
    publish('Cart', { count: 1 });
    publish('Session', { user: 'ada' });
    await panel.waitFor('.slice', 2);
    expect(panel.texts('.slice')).to.eql(['Cart linked, sent count: 1', 'Session user: "ada"']);
    forget('Cart');
    await panel.waitFor('.slice', 1);
  });

  it('open a value level by level, and keep it open as it changes', async () => {
    publish('Cart', { lines: Array.from({ length: 150 }, (_, id) => ({ id })) });
    const panel = await openPanel();
    await panel.click('State');
    await panel.expand(panel.one('.value summary'));
    expect(panel.all('.value .value')).to.have.length(100);
    expect(panel.texts('.leaf')).to.eql(['50 more']);
    publish('Cart', { lines: ['only'] });
    await panel.waitFor('.value .value');
    expect(panel.texts('.leaf')).to.eql(['0: "only"']);
  });

  it('open a long text to its first 5,000 characters', async () => {
    publish('Editor', { text: 'x'.repeat(1e6) });
    const panel = await openPanel();
    await panel.click('State');
    await panel.expand(panel.one('.value summary'));
    expect(panel.texts('.text')).to.eql([`${'x'.repeat(4999)}…`]);
  });

  it('list the rules that match the filter, up to a limit', async () => {
    wire({ Badge: { Cart: { count: ['always', () => true] } } }, { catchUp: true });
    const keys = Array.from({ length: 502 }, (_, index) => [`key${index}`, true]);
    wire({ Table: { Data: Object.fromEntries(keys) } });
    const panel = await openPanel();
    await panel.click('Rules');
    expect(panel.texts('#view .empty')).to.eql(['3 more. Filter by name to see them.']);
    await panel.filter('bad');
    expect(panel.texts('td')).to.eql(['Badge', 'Cart', 'count', 'always, validator, catchUp']);
  });

  it('list a published secret without its value, and mark its source', async () => {
    publish('Login', { password: 'hunter2' });
    const panel = await openPanel();
    await panel.click('Problems');
    expect(panel.texts('.problem')[0]).to.match(/^warning: exposed-secret .*"password".*struxKeys/);
    expect(panel.element.shadowRoot.textContent).not.to.include('hunter2');
    expect(panel.node('Login').querySelector('.alert')).not.to.equal(null);
  });

  it('list the problems as they come and go', async () => {
    publish('Cart', { count: 1 });
    const panel = await openPanel();
    await panel.click('Problems');
    expect(panel.texts('#view')).to.eql(['No problems found.']);
    const stop = observe({ Cart: { cuont: true } }, ignore);
    await panel.waitFor('.problem');
    expect(panel.texts('.problem')[0]).to.match(/^warning: unknown-key .*Did you mean "count"/);
    expect(panel.node('Cart').querySelector('.alert')).not.to.equal(null);
    stop();
    await panel.waitFor('.problem, .alert', 0);
  });
});
