import { expect } from '@open-wc/testing';
import { observe, publish, wire } from 'strux';
import { describeWiring, toMermaid } from 'strux/devtools';
import '../support/page.js';
import { AWKWARD_NAMES, ignore, mount, observerClass, openLink, sourceClass } from './parts.js';

const ruleLines = () =>
  describeWiring().rules.map(({ observer, source, key, mode }) =>
    [observer, source, key, mode].join(' '),
  );

describe('describeWiring', () => {
  it('is empty for an empty page', () => {
    expect(describeWiring()).to.eql({ sources: [], observers: [], rules: [] });
  });

  it('lists sources with their keys, observers with their instances, and rules', async () => {
    const Badge = observerClass('Badge');
    Badge.takesStateWhen({ Session: { user: ['always', () => true] } }, { catchUp: true });
    wire({ Badge: { Cart: { count: true } } });
    publish('Session', { user: 'ada', id: 1 });
    await Promise.all([mount(Badge), mount(Badge), mount(sourceClass('Cart'))]);

    const rule = { observer: 'Badge', mode: 'change', hasValidator: false, catchUp: false };
    expect(describeWiring()).to.eql({
      sources: [
        { name: 'Cart', keys: ['count'], seen: true, link: null },
        { name: 'Session', keys: ['id', 'user'], seen: true, link: null },
      ],
      observers: [{ name: 'Badge', instances: 2 }],
      rules: [
        { ...rule, source: 'Cart', key: 'count' },
        {
          ...rule,
          source: 'Session',
          key: 'user',
          mode: 'always',
          hasValidator: true,
          catchUp: true,
        },
      ],
    });
  });

  it('includes rules whose ends have not loaded', () => {
    observerClass('Footer').takesStateWhen({ Cart: { total: true } });
    wire({ Badge: { Cart: { count: true } } });
    const { sources, observers } = describeWiring();
    expect(sources).to.eql([{ name: 'Cart', keys: [], seen: false, link: null }]);
    expect(observers).to.eql([
      { name: 'Badge', instances: 0 },
      { name: 'Footer', instances: 0 },
    ]);
    expect(ruleLines()).to.eql(['Badge Cart count change', 'Footer Cart total change']);
  });

  it('shows the same winning rules before, while and after an instance is there', async () => {
    const Base = observerClass('Badge');
    class Badge extends Base {}
    Base.takesStateWhen({ Cart: { a: true, b: true, c: true } });
    Badge.takesStateWhen({ Cart: { b: ['always', true] } }, { catchUp: true });
    wire({ Badge: { Cart: { c: true } } });
    wire({ Badge: { Cart: { c: ['always', true] } } });
    const expected = ['Badge Cart a change', 'Badge Cart b always', 'Badge Cart c always'];

    expect(ruleLines()).to.eql(expected);
    const mounting = mount(Badge);
    expect(ruleLines(), 'before the first update').to.eql(expected);
    const badge = await mounting;
    expect(ruleLines()).to.eql(expected);
    badge.remove();
    expect(ruleLines()).to.eql(expected);
  });

  it("lists an instance under its own name, with its class's rules", async () => {
    const Badge = observerClass('Badge');
    Badge.takesStateWhen({ Cart: { count: true } });
    await mount(Badge, 'MiniBadge');
    expect(describeWiring().observers).to.eql([{ name: 'MiniBadge', instances: 1 }]);
  });

  it('counts observers without a name together, and keeps their different rules', () => {
    observe({ Cart: { count: true } }, ignore);
    observe({ Cart: { count: true } }, ignore);
    observe({ Cart: { count: ['always', true] } }, ignore);
    expect(describeWiring().observers).to.eql([{ name: '(unnamed)', instances: 3 }]);
    expect(ruleLines()).to.eql(['(unnamed) Cart count always', '(unnamed) Cart count change']);
  });

  it('drops rules that were taken back', () => {
    wire({ Badge: { Cart: { count: true } } })();
    expect(describeWiring()).to.eql({ sources: [], observers: [], rules: [] });
  });

  it('says what the open links do with a source', () => {
    const links = () => describeWiring().sources.map(({ name, link }) => [name, link]);
    openLink({ receive: ['Payment', 'Stock'] });
    const unlink = openLink({ send: ['Cart', 'Stock'] });
    expect(links()).to.eql([
      ['Cart', 'sent'],
      ['Payment', 'received'],
      ['Stock', 'relayed'],
    ]);
    unlink();
    expect(links()).to.eql([
      ['Payment', 'received'],
      ['Stock', 'received'],
    ]);
  });

  it('survives JSON, whatever the names and values', () => {
    for (const name of AWKWARD_NAMES) {
      publish(name, { [name]: 1n });
      wire({ [name]: { [name]: { [name]: () => true } } });
    }
    const wiring = describeWiring();
    expect(JSON.parse(JSON.stringify(wiring))).to.eql(wiring);
    expect(wiring.sources.map(({ name, keys }) => [name, ...keys])).to.eql(
      AWKWARD_NAMES.toSorted().map((name) => [name, name]),
    );
    expect(wiring.rules).to.have.length(AWKWARD_NAMES.length);
  });
});

describe('toMermaid', () => {
  it('draws the page, with absent names dashed and linked ones double-sided', () => {
    publish('Cart', { count: 1 });
    openLink({ receive: ['Payment'] });
    wire({ Badge: { Cart: { count: true, total: ['always', () => true] } } });
    observe({ Payment: { status: () => true } }, ignore, { name: 'Cart' });
    expect(toMermaid().split('\n')).to.eql([
      'flowchart LR',
      '  n0["Badge"]',
      '  n1["Cart"]',
      '  n2[["Payment"]]',
      '  n1 -->|"count<br>total (always, if)"| n0',
      '  n2 -->|"status (if)"| n1',
      '  classDef absent stroke-dasharray: 4 4',
      '  class n0 absent',
      '',
    ]);
  });

  it('draws the wiring that it is given', () => {
    publish('Cart', { count: 1 });
    const saved = JSON.stringify(describeWiring());
    publish('Later', { count: 1 });
    expect(toMermaid(JSON.parse(saved))).to.equal('flowchart LR\n  n0["Cart"]\n');
  });

  it('keeps ordinary names readable, and writes syntax as entity codes', () => {
    publish('shop/mini-cart_2 Größe', {});
    publish('"]<b>\n', {});
    expect(toMermaid()).to.include('["shop/mini-cart_2 Größe"]');
    expect(toMermaid()).to.include('["#34;#93;#60;b#62;#10;"]');
  });

  it('says what is wrong with a malformed wiring', () => {
    expect(() => toMermaid(null)).to.throw(TypeError, /wiring must be an object, but got null/);
    expect(() => toMermaid({ Badge: {} })).to.throw(TypeError, /wiring\.sources must be an array/);
    expect(() => toMermaid({ sources: [], observers: [], rules: [{ observer: 'A' }] })).to.throw(
      TypeError,
      'wiring.rules[0].source must be a non-empty string, but got undefined',
    );
  });
});
