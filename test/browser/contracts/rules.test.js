import { expect } from '@open-wc/testing';
import { StruxElement, observe, select, wire } from 'strux';
import { reset } from 'strux/testing';
import { check, libraries, reports } from './support.js';

const { number } = libraries.zod;
const Cart = { state: { count: number, lines: number }, events: { emptied: number, confirm: {} } };
const Badge = { inputs: { total: number, flash: { payload: number } } };

describe('contracts and rules', () => {
  it('accept each rule that fits, and do not check other names', () => {
    wire({
      Badge: {
        Cart: {
          count: [{ into: 'total' }, { call: 'flash' }],
          emptied: { into: 'total' },
          confirm: { answer: 'flash' },
          lines: true,
        },
        Other: { any: true },
      },
      Other: { Cart: { confirm: { into: 'any' } } },
    });
    check({ Cart, Badge });
    expect(reports()).to.eql([]);
  });

  for (const [keys, message] of [
    [
      { cuont: true },
      'Cart.cuont names "cuont", which is not in the contract of Cart. The closest is "count".',
    ],
    [
      { count: { into: 'totl' } },
      'names "totl", which is not in the contract of Badge. The closest is "total".',
    ],
    [{ count: { call: 'flsh' } }, 'The closest is "flash".'],
    [
      { count: { into: 'flash' } },
      'needs a value for into, but in the contract of Badge, "flash" is a method.',
    ],
    [
      { count: { call: 'total' } },
      'needs a method, but in the contract of Badge, "total" is a value for into.',
    ],
    [
      { count: { answer: true } },
      'needs a request, but in the contract of Cart, "count" is state.',
    ],
    [{ emptied: { answer: 'flash' } }, '"emptied" is an event.'],
    [{ cuont: { into: 'totl' } }, '"count". It also names "totl"'],
  ]) {
    for (const when of ['present', 'future']) {
      it(`report the ${when} rule ${JSON.stringify(keys)} once, at once`, () => {
        if (when === 'future') check({ Cart, Badge });
        wire({ Badge: { Cart: keys } });
        wire({ Badge: { Cart: keys } });
        if (when === 'present') check({ Cart, Badge });
        const all = reports();
        expect(all).to.have.length(1);
        expect(all[0])
          .to.match(/^Badge's rule for Cart/)
          .and.to.include(message);
      });
    }
  }

  it('report the rules of classes, observe and select', () => {
    check({ Cart, Badge });
    class Element extends StruxElement {
      static struxName = 'Badge';
    }
    Element.takesStateWhen({ Cart: { count: { into: 'n' } } });
    observe({ Cart: { total: true } }, () => {});
    select('Cart', 'emptied').subscribe(() => {});
    const [ofClass, ofObserve, ofSelect] = reports();
    expect(ofClass).to.match(/^Badge's rule for Cart.count names "n"/);
    expect(ofObserve).to.match(/^An observer's rule for Cart.total/);
    expect(ofSelect).to.match(/^A reader of Cart.emptied needs state/);
  });

  it('end with reset({ rules: true }), so that no later test meets them', () => {
    check({ Cart });
    reset({ rules: true });
    check({ Cart: { state: { quantity: number } } });
    wire({ Badge: { Cart: { count: true } } });
    expect(reports()).to.have.length(1);
  });

  it('count a key as listed if any live contract lists it', () => {
    check({ Cart });
    const stop = check({ Cart: { state: { quantity: number } } });
    wire({ Badge: { Cart: { count: true, quantity: true } } });
    expect(reports()).to.eql([]);
    stop();
    wire({ Header: { Cart: { quantity: true } } });
    expect(reports()).to.have.length(1);
  });
});
