import { expect } from '@open-wc/testing';
import { observe, publish, wire } from 'strux';
import { until } from '../support/page.js';
import { openPanel, textOf } from './panel.js';
import { ignore, mount, observerClass, openLink } from './parts.js';

function wireShop() {
  publish('Cart', { count: 0, total: 0 });
  publish('Session', { user: 'ada' });
  observe({ Cart: { count: true } }, ignore, { name: 'Badge' });
  observe({ Cart: { total: (now) => now > 100 } }, ignore, { name: 'CartLimit' });
  observe({ Session: { user: true } }, ignore, { name: 'Header' });
}

/** Waits for the first fit, which follows the first layout of the page. */
async function openGraph() {
  const panel = await openPanel();
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const view = () => {
    const { e: x, f: y, a: scale } = panel.one('.scene').transform.baseVal.consolidate().matrix;
    return { x, y, scale };
  };
  return { ...panel, view };
}

const boxOf = (node) => node.querySelector('rect').getBoundingClientRect();

const overlap = (first, second) =>
  first.left < second.right &&
  second.left < first.right &&
  first.top < second.bottom &&
  second.top < first.bottom;

function expectTidy(panel) {
  const frame = panel.one('svg').getBoundingClientRect();
  const boxes = panel.all('.node').map(boxOf);
  const outside = boxes.filter(
    ({ left, right, top, bottom }) =>
      !(left >= frame.left && right <= frame.right && top >= frame.top && bottom <= frame.bottom),
  );
  expect(outside, 'outside the frame').to.eql([]);
  const covered = boxes.filter((box) =>
    boxes.some((other) => other !== box && overlap(box, other)),
  );
  expect(covered, 'overlapping').to.eql([]);
}

describe('the graph', () => {
  it('draws names and keys, with each source left of its observers', async () => {
    wireShop();
    const panel = await openGraph();
    expect(panel.names()).to.eql(['Badge', 'Cart', 'CartLimit', 'Header', 'Session']);
    expect(panel.texts('.edge text')).to.eql(['count', 'total (if)', 'user']);
    expect(boxOf(panel.node('Cart')).right).to.be.below(boxOf(panel.node('Badge')).left);
    expectTidy(panel);
  });

  it('follows rules and instances that come with no change', async () => {
    const panel = await openGraph();
    const status = () => textOf(panel.node('Badge').querySelector('.status'));
    expect(panel.texts('.graph .empty')).to.eql(['No sources or rules yet.']);
    wire({ Badge: { Cart: { a: true, b: true, c: true, d: true, e: true } } });
    await panel.waitFor('.node.absent', 2);
    expect(status()).to.equal('not on the page');
    expect(panel.texts('.edge text')).to.eql(['a', 'b', 'c', '+2 more']);
    const Badge = observerClass('Badge');
    await Promise.all([mount(Badge), mount(Badge)]);
    await until(() => status() === '2 instances');
  });

  it('marks a linked source', async () => {
    wireShop();
    openLink({ receive: ['Payment'], send: ['Cart'] });
    const panel = await openGraph();
    expect(panel.texts('.linked text')).to.eql([
      'Cart',
      'linked, sent',
      'Payment',
      'linked, received',
    ]);
  });

  it('lights the edges that a change travels, for a moment', async () => {
    wireShop();
    const panel = await openGraph();
    publish('Cart', { count: 1, total: 5 });
    await panel.waitFor('.node.active');
    expect(panel.texts('.active .name')).to.eql(['Cart']);
    expect(panel.texts('.edge.delivered text')).to.eql(['count']);
    expect(panel.texts('.edge.refused text')).to.eql(['total (if)']);
    await panel.waitFor('.node.active, .edge.delivered, .edge.refused', 0);
  });

  it('draws a name that hears itself with a loop on its own box', async () => {
    observe({ Clock: { tick: true } }, ignore, { name: 'Clock' });
    const panel = await openGraph();
    const box = boxOf(panel.node('Clock'));
    const label = boxOf(panel.one('.edge'));
    expect(label.bottom).to.be.within(box.top - box.height, box.top);
    expect(label.left).to.be.within(box.left, box.right);
  });

  it('filters to matching names and their neighbours', async () => {
    wireShop();
    const panel = await openGraph();
    await panel.filter('head');
    expect(panel.names()).to.eql(['Header', 'Session']);
    await panel.filter('nothing');
    expect(panel.texts('.graph .empty')).to.eql(['No name matches the filter.']);
  });

  it('filters to a name on a click, and back on another', async () => {
    wireShop();
    const panel = await openGraph();
    const click = (element) => {
      element.dispatchEvent(new MouseEvent('click', { bubbles: true }));
      return panel.element.updateComplete;
    };
    await click(panel.node('Badge'));
    await click(panel.one('svg'));
    expect([panel.one('input').value, panel.names()]).to.eql(['Badge', ['Badge', 'Cart']]);
    await click(panel.node('Badge'));
    expect(panel.names()).to.have.length(5);
  });

  it('pans and zooms by keyboard and buttons, and stays there through changes', async () => {
    wireShop();
    const panel = await openGraph();
    const start = panel.view();
    for (const key of [
      'ArrowLeft',
      'ArrowLeft',
      'ArrowRight',
      'ArrowDown',
      'ArrowDown',
      'ArrowUp',
    ]) {
      await panel.press('svg', key);
    }
    publish('Cart', { count: 1 });
    await panel.waitFor('.change');
    expect(panel.view().x).to.be.closeTo(start.x + 60, 0.01);
    expect(panel.view().y).to.be.closeTo(start.y - 60, 0.01);

    for (const key of ['+', '=', '-']) await panel.press('svg', key);
    for (const label of ['Zoom in', 'Zoom in', 'Zoom out']) await panel.click(label);
    expect(panel.view().scale).to.be.closeTo(start.scale * 1.25 ** 2, 0.01);
    expect(await panel.press('svg', '+', { ctrlKey: true }), "the browser's zoom").to.equal(false);
    await panel.press('svg', '0');
    expect(panel.view()).to.eql(start);
  });

  it('zooms around the pointer, and takes a drag for no click', async () => {
    wireShop();
    const panel = await openGraph();
    const node = panel.node('Cart');
    const before = boxOf(node);
    const at = { clientX: before.left, clientY: before.top, bubbles: true };
    node.dispatchEvent(new WheelEvent('wheel', { ...at, deltaY: -200 }));
    expect(boxOf(node).width).to.be.above(before.width * 1.3);
    expect(boxOf(node).left).to.be.closeTo(before.left, 2);

    const { x } = panel.view();
    const point = (type, clientX, buttons) =>
      node.dispatchEvent(new PointerEvent(type, { clientX, buttons, bubbles: true }));
    point('pointerdown', 100, 1);
    point('pointermove', 101, 1);
    expect(panel.view().x).to.equal(x);
    point('pointermove', 130, 1);
    point('click', 130, 0);
    point('pointermove', 200, 0);
    await panel.element.updateComplete;
    expect(panel.view().x).to.be.closeTo(x + 30, 0.01);
    expect(panel.one('input').value).to.equal('');
  });

  for (const [shape, sourcesOf, isCrowded] of [
    ['in twenty teams', (index) => [index - (index % 10)], false],
    ['all entangled', (index) => [(index * 7 + 1) % 200, (index * 13 + 5) % 200], true],
  ]) {
    it(`shows 200 components ${shape} readably, all at once, or one by one`, async () => {
      for (let index = 0; index < 200; index++) {
        const rules = sourcesOf(index).map((source) => [`Part${source}`, { n: true }]);
        observe(Object.fromEntries(rules), ignore, { name: `Part${index}` });
      }
      const panel = await openGraph();
      const frame = panel.one('svg').getBoundingClientRect();
      expect(panel.names()).to.have.length(200);
      expect(panel.view().scale).to.be.above(0.6);
      expect(overlap(boxOf(panel.node('Part0')), frame)).to.equal(true);
      expect(!!panel.one('.hint')).to.equal(isCrowded);

      await panel.click('Fit');
      expectTidy(panel);

      await panel.filter('Part17');
      expect(panel.names().length).to.be.within(2, 5);
      expect(panel.texts('.edge text')).to.include('n');
      expect(panel.view().scale).to.be.above(0.6);
    });
  }
});
