import { expect } from '@open-wc/testing';
import { clear, emit, observe, publish, wire } from 'strux/core';
import { linkToTest, message as linkMessage } from '../link/support/port.js';
import { until } from '../support/page.js';
import { openPanel, textOf } from './panel.js';
import { ask, AWKWARD_NAMES, ignore } from './parts.js';

function wireShop() {
  observe({ Shop: { items: { into: 'n', map: String } } }, ignore, { name: 'Badge' });
  observe({ Shop: { viewed: true } }, ignore, { name: 'Log' });
  wire({ Cart: { Shop: { add: { answer: true } } } });
}

function useShop() {
  publish('Shop', { items: 1 });
  emit('Shop', 'viewed', 'fern');
  void ask('Shop', 'add', 2);
}

describe('the inspector', () => {
  it('tells state, events and requests apart in the graph, by words and by shape', async () => {
    wireShop();
    useShop();
    const panel = await openPanel();
    expect(panel.texts('.edge text')).to.eql([
      'items → n (map)',
      'add (answers)',
      'viewed (event)',
    ]);
    const shapes = panel
      .all('.edge path')
      .map((path) => [
        getComputedStyle(path).strokeDasharray !== 'none',
        path.getAttribute('marker-end'),
      ]);
    expect(shapes).to.eql([
      [false, 'url(#arrow)'],
      [true, 'url(#double-arrow)'],
      [true, 'url(#arrow)'],
    ]);
  });

  it('counts waiting requests in the graph and the rules, until they are taken', async () => {
    wireShop();
    useShop();
    const panel = await openPanel();
    await panel.click('Rules');
    expect(panel.texts('.rules tr:has(td)')).to.eql([
      'Badge Shop items → n change, map',
      'Cart Shop add answers 1 waiting',
      'Log Shop viewed event',
    ]);
    expect(panel.texts('.edge.waiting text')).to.eql(['add (answers)']);
    void ask('Shop', 'add');
    await until(() => textOf(panel.node('Shop').querySelector('.status')) === '2 waiting');
    observe({}, ignore, { name: 'Cart' });
    await panel.waitFor('.waiting', 0);
  });

  it('names the kind of each row, and follows a request in its row', async () => {
    wireShop();
    const panel = await openPanel();
    useShop();
    await panel.waitFor('.change', 3);
    expect(panel.texts('.change .kind')).to.eql(['request', 'event']);
    expect(panel.texts('.difference')).to.eql(['add: 2', 'viewed: "fern"', 'items: undefined → 1']);
    expect(panel.texts('.change .chip')).to.eql([
      'waiting',
      'no live observer Cart',
      'delivered Log',
      'delivered Badge.n',
    ]);
    expect(panel.texts('.toolbar span')[0]).to.include('3 changes and messages');

    let reply;
    observe({}, () => new Promise((resolve) => (reply = resolve)), { name: 'Cart' });
    await until(() => panel.texts('.progress')[0] === 'taken, no reply yet');
    reply();
    await until(() => panel.texts('.progress')[0] === 'answered');
    await panel.expand(panel.one('.change summary'));
    expect(panel.texts('.change tr:has(td)')).to.eql(['Cart add (answers) delivered']);
    expect(panel.all('.change')).to.have.length(3);
  });

  it("does not blame reset for another end's request that needs no answer here", async () => {
    const { exchange } = linkToTest({ receive: ['Shop'], requests: ['Shop'] });
    const [hello] = await exchange();
    const panel = await openPanel();
    await exchange(linkMessage('request', hello[5].id, 'line', 0, 'Shop', 'add', 1));
    await panel.waitFor('.progress', 1);
    expect(panel.texts('.progress')).to.eql(['left to another end']);
  });

  it('says how a request failed', async () => {
    observe({ Shop: { pay: { answer: true } } }, () => null.throws);
    const panel = await openPanel();
    const controller = new AbortController();
    void ask('Shop', 'pay');
    void ask('Shop', 'add', 1, { signal: controller.signal });
    controller.abort();
    void ask('Shop', 'add', 1, { timeout: 1 });
    await panel.waitFor('.progress.failed', 3);
    expect(panel.texts('.progress')).to.eql(['failed: unanswered', 'failed: aborted', 'failed']);
    await panel.expand(panel.one('.change summary'));
    expect(panel.texts('.change .value')[1]).to.include('The request Shop.add');
  });

  it('shows each clear once, also of a name without state', async () => {
    publish('Session', { user: 'ada' });
    const panel = await openPanel();
    clear('Session');
    clear('Sesion');
    await panel.waitFor('.change', 2);
    expect(panel.texts('.change .source')).to.eql(['Sesion', 'Session']);
    expect(panel.texts('.change .kind')).to.eql(['clear', 'clear']);
    expect(panel.texts('.change .chip')).to.eql(['had no state', 'no rule']);
    expect(panel.texts('.difference')).to.eql(['user: "ada" → undefined']);
  });

  it('shows the keys, targets and payloads of messages as text', async () => {
    const panel = await openPanel();
    for (const text of AWKWARD_NAMES) {
      observe({ Shop: { [text]: { into: text } } }, ignore, { name: 'Log' });
      emit('Shop', text, text);
    }
    await panel.waitFor('.change .delivered', AWKWARD_NAMES.length);
    expect(panel.texts('.change .delivered')).to.include(`delivered Log.${AWKWARD_NAMES[2]}`);
    expect(panel.all('img')).to.eql([]);
  });
});
