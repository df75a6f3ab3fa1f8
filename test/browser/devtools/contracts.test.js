import { expect } from '@open-wc/testing';
import { emit, exposeMethods, observe, publish, wire } from 'strux/core';
import { describeWiring, diagnose } from 'strux/devtools';
import { persist } from 'strux/persist';
import { z } from 'zod';
import { check } from '../contracts/support.js';
import { afterTest, settled, takeErrors } from '../support/page.js';
import { openPanel } from './panel.js';
import { codes, ignore, mount, sourceClass } from './parts.js';

const contracts = {
  Cart: {
    state: { count: z.number(), coupon: z.string().optional() },
    events: { emptied: z.literal(true), confirm: { reply: z.boolean() } },
  },
  Badge: { inputs: { shown: z.number(), flash: {} } },
};

describe('the tools, with contracts,', () => {
  it('know the names and keys before those have loaded, until checking stops', () => {
    wire({ Badge: { Cart: { count: { into: 'shown' }, emptied: { call: 'flash' } } } });
    const stop = check(contracts);
    expect(diagnose()).to.eql([]);
    const { sources, rules } = describeWiring();
    const contract = { keys: ['count', 'coupon'], events: ['emptied'], requests: ['confirm'] };
    expect(sources).to.eql([{ name: 'Cart', keys: [], seen: false, link: null, contract }]);
    expect(rules.map(({ kind }) => kind)).to.eql([undefined, 'event']);
    stop();
    expect(codes()).to.eql(['info unknown-source', 'info unknown-observer']);
  });

  it('take no listed key for a typo of one that has been published, in a rule or in persist', () => {
    check({ Cart: { state: { line: z.number(), lines: z.number(), liner: z.number() } } });
    publish('Cart', { line: 1 });
    observe({ Cart: { lines: true } }, ignore);
    afterTest(persist('Cart', { keys: ['liner'], storage: sessionStorage }));
    expect(diagnose()).to.eql([]);
  });

  it("suggest a contract's names and events", () => {
    check(contracts);
    wire({ Bagde: { Crat: { count: true }, Cart: { emptied: true } } });
    emit('Cart', 'emtpied');
    expect(diagnose().map(({ message }) => /mean "(.*)"/.exec(message)[1])).to.eql([
      'Cart',
      'Badge',
      'emptied',
    ]);
  });

  it('list a broken rule once, for as long as it is declared', () => {
    publish('Cart', { count: 1 });
    check(contracts);
    check(contracts);
    const unwire = wire({ Badge: { Cart: { cuont: { into: 'shown' } } } });
    const [reported] = takeErrors();
    expect(codes()).to.eql(['warning broken-contract']);
    expect(`[strux] ${diagnose()[0].message}`).to.equal(reported.message);
    unwire();
    expect(diagnose()).to.eql([]);
  });

  it('list a broken value until the key has a good one', () => {
    check(contracts);
    publish('Cart', { count: '1' });
    expect(takeErrors()).to.have.length(1);
    expect(codes()).to.eql(['warning broken-contract']);
    publish('Cart', { count: 1 });
    expect(diagnose()).to.eql([]);
  });

  for (const [values, expected] of [
    [['bad', 'good'], []],
    [['good', 'bad'], ['warning broken-contract']],
  ]) {
    it(`go by the latest value if an async schema judges ${values.join(' and ')} in reverse`, async () => {
      const verdicts = [];
      const validate = (value) =>
        new Promise((resolve) => {
          verdicts.push(() => resolve(value === 'good' ? {} : { issues: [{ message: 'Bad' }] }));
        });
      check({
        Cart: { state: { code: { '~standard': { version: 1, vendor: 'test', validate } } } },
      });
      for (const code of values) publish('Cart', { code });
      for (const give of verdicts.toReversed()) give();
      await settled();
      expect(takeErrors()).to.have.length(1);
      expect(codes()).to.eql(expected);
    });
  }

  it('miss a listed method only once the name has methods', () => {
    check(contracts);
    wire({ Badge: { Cart: { emptied: { call: 'flash' } } } });
    observe({}, ignore, { name: 'Badge' });
    expect(diagnose()).to.eql([]);
    exposeMethods('Badge', { flahs: ignore });
    expect(codes()).to.eql(['warning unknown-target']);
    expect(diagnose()[0].message).to.include('Its contract lists "flash", so rename its "flahs".');
  });

  it("notice a component that misspells its contract's name", () => {
    check(contracts);
    wire({ Badge: { Cart: { emptied: { call: 'flash' } } } });
    exposeMethods('Bagde', { flash: ignore });
    publish('Crat', { count: 1 });
    expect(codes()).to.eql(['warning unknown-source', 'warning unknown-observer']);
    expect(diagnose()[0].message).to.match(/^"Cart" has a contract.* "Crat" is here/);
    expect(diagnose()[1].message).to.match(/^"Badge" has a contract.* "Bagde" is here/);
  });

  it("notice a contract that is checked without its name's prefix", () => {
    check({ Cart: contracts.Cart });
    observe({ 'checkout/Cart': { count: true } }, ignore);
    publish('checkout/Cart', { count: 1 });
    expect(codes()).to.eql(['warning unknown-source']);
    expect(diagnose()[0].message).to.include('"checkout/Cart" is here');
  });

  it('take two similar names for two components if rules use both', () => {
    check(contracts);
    observe({ Cart: { count: true }, Card: { last: true } }, ignore);
    publish('Card', { last: '4242' });
    expect(diagnose()).to.eql([]);
  });

  it('say that a listed request is only heard, before it is sent', () => {
    check(contracts);
    const unwire = wire({ Badge: { Cart: { confirm: { call: 'flash' } } } });
    expect(codes()).to.eql(['info unanswered-request']);
    expect(diagnose()[0].message).to.match(/^"Cart" may send the request "confirm".*only hears/);
    unwire();
    wire({ Badge: { Cart: { confirm: { answer: 'flash' } } } });
    expect(diagnose()).to.eql([]);
  });

  it('still say that struxKeys keeps a listed key in', async () => {
    check({ Cart: { state: { count: z.number().optional() } } });
    await mount(Object.assign(sourceClass('Cart'), { struxKeys: [] }));
    observe({ Cart: { count: true } }, ignore);
    expect(codes()).to.eql(['warning unknown-key']);
  });

  it("show a contract in the inspector, and a schema's message as text", async () => {
    const message = '<img src=x onerror="document.title=1">';
    check({ Cart: { state: { count: z.number(message) } } });
    const panel = await openPanel();
    await panel.click('State');
    expect(panel.texts('.absent .name')).to.eql(['Cart']);
    expect(panel.texts('.slice')).to.eql(['Cart contract: count No state now.']);
    publish('Cart', { count: '1' });
    takeErrors();
    await panel.click('Problems');
    await panel.waitFor('.problem');
    expect(panel.texts('.problem')[0])
      .to.match(/^warning: broken-contract/)
      .and.include(message);
    expect(panel.all('img')).to.eql([]);
    expect(panel.all('.node .alert')).to.have.length(1);
  });
});
