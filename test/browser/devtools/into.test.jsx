import { expect } from '@open-wc/testing';
import { observe, publish, wire } from 'strux/core';
import { describeWiring, diagnose } from 'strux/devtools';
import { useStruxState } from 'strux/react-bridge';
import { allKits, kits } from '../support/kits.jsx';
import { takeErrors, until } from '../support/page.js';
import { render } from '../support/react.jsx';
import { codes, ignore, mount, sourceClass, startTrace } from './parts.js';

const wireInto = (into, others) => wire({ Badge: { Cart: { count: { into }, ...others } } });
const outcome = (name, more) => ({
  observer: 'Badge',
  key: 'count',
  outcome: name,
  instances: 1,
  into: 'shown',
  ...more,
});

function StateOnly() {
  return useStruxState('Badge', { shown: 0 })[0].shown;
}

const withoutHandler = {
  ...Object.fromEntries(
    kits.map((kit) => [
      `a class in ${kit.label}`,
      () => {
        const Badge = kit.define('Badge', { state: { shown: 0 } });
        Badge.prototype.componentTakesState = undefined;
        return kit.place(Badge);
      },
    ]),
  ),
  'a state hook': async () => render(<StateOnly />),
};

for (const [label, place] of Object.entries(withoutHandler)) {
  describe(`the tools, for ${label} with into and no handler,`, () => {
    beforeEach(() => publish('Cart', { count: 1, total: 1 }));

    it('find no problem, until it has a rule that needs a handler', async () => {
      wireInto('shown');
      await place();
      expect(diagnose()).to.eql([]);
      wireInto('shown', { total: true });
      expect(codes()).to.eql(['warning no-handler']);
      expect(describeWiring().rules.map(({ key }) => key)).to.eql(['count', 'total']);
    });

    it('warn of an into that names nothing, also once it has been set', async () => {
      wireInto('shwon');
      await place();
      await until(() => describeWiring().sources[0].keys.includes('shwon'));
      expect(codes()).to.eql(['warning unknown-target']);
      expect(diagnose()[0].message).to.match(/"Badge" for Cart.count.*"shwon".*mean "shown"/);
    });

    it('trace the value as delivered, and then as unchanged', async () => {
      wireInto('shown');
      await place();
      const traced = startTrace();
      publish('Cart', { count: 2 });
      publish('Cart', { total: 2 });
      const outcomes = traced.filter(({ source }) => source === 'Cart').map((it) => it.outcomes);
      expect(outcomes).to.eql([[outcome('delivered')], [outcome('unchanged')]]);
    });
  });
}

for (const kit of allKits) {
  describe(`the tools, for an observer in ${kit.label} with into and a handler,`, () => {
    it('count it once, and do not blame into for what the handler throws', async () => {
      const error = new Error('boom');
      const takes = () => {
        throw error;
      };
      wireInto('shown', { total: true });
      await kit.place(kit.define('Badge', { state: { shown: 0 }, takes }));
      expect(describeWiring().observers).to.eql([{ name: 'Badge', instances: 1 }]);
      const traced = startTrace();
      publish('Cart', { count: 1, total: 1 });
      expect(traced[0].outcomes).to.have.deep.members([
        outcome('delivered'),
        { observer: 'Badge', key: 'total', outcome: 'threw', instances: 1, error },
      ]);
      expect(takeErrors()).to.have.length(1);
      expect(diagnose()).to.eql([]);
    });
  });
}

describe('the tools', () => {
  it('accept any into for a plain observer, which reads the key', () => {
    observe({ Cart: { token: { into: 'shown' } } }, ignore, { name: 'Badge' });
    const traced = startTrace();
    publish('Cart', { token: 'a' });
    expect(traced[0].outcomes).to.eql([outcome('delivered', { key: 'token' })]);
    expect(diagnose()).to.eql([]);
  });

  it('accept a reactive property without a value as a target, and no other field', async () => {
    publish('Cart', { count: 1 });
    await mount(sourceClass('Badge'));
    wireInto('count');
    expect(diagnose()).to.eql([]);
    wireInto('title');
    expect(diagnose()[0].message).to.include('Declare it there');
    expect(diagnose()[0].message).to.match(/or correct the rule\. Its keys are .*"count"/);
  });

  it('trace a map that throws, and an observer that is not there', () => {
    const map = () => null.throws;
    observe({ Cart: { count: { into: 'shown', map } } }, ignore, { name: 'Other' });
    wireInto('shown');
    const traced = startTrace();
    publish('Cart', { count: 1 });
    expect(traced[0].outcomes).to.eql([
      outcome('threw', { observer: 'Other', error: takeErrors()[0].cause }),
      outcome('no-observer', { instances: 0 }),
    ]);
  });

  it('let unrelated classes have one name only if all of them share', async () => {
    const place = (kit, struxShared) =>
      kit.place(kit.define('Session', { state: { user: null }, struxShared }));
    for (const kit of kits) await place(kit, true);
    expect(diagnose()).to.eql([]);
    await place(kits[0], false);
    expect(codes()).to.eql(['warning shared-name']);
  });
});
