/** An observer's only `into` rule takes a shorter way, which is the same whether or not a tool listens. */
import { expect } from '@open-wc/testing';
import { StruxElement, forget, observe, publish, wire } from 'strux';
import { trace } from 'strux/devtools';
import { reset } from 'strux/testing';
import { connect } from '../support/lit.js';
import { afterTest, takeErrors } from '../support/page.js';

const CASES = ['property', 'key'].flatMap((into) =>
  [false, true].map((isTraced) => [into, isTraced]),
);

for (const [into, isTraced] of CASES) {
  it(`fills a ${into} with each value, and empties it, also after a reset and with a second rule${isTraced ? ', while traced' : ''}`, async () => {
    if (isTraced) afterTest(trace(() => {}));
    class Badge extends StruxElement {
      static properties = { property: {} };
      state = { key: 'initial' };
      constructor() {
        super();
        this.property = 'initial';
      }
    }
    wire({ Badge: { Cart: { count: { into, map: (count) => count.toFixed() } } } });
    const badge = await connect(Badge);
    const set = (count) => () => publish('Cart', { count });
    const drop = () => forget('Cart');
    const addRule = () => wire({ Badge: { Cart: { total: true } } });
    const steps = [
      set(1),
      set(null),
      drop,
      set(2),
      reset,
      set(3),
      drop,
      set(4),
      set(5),
      addRule,
      set(4),
    ];
    const shown = steps.map((step) => (step(), badge[into] ?? badge.state[into]));
    expect(shown.join()).to.equal('1,1,initial,2,2,3,initial,4,5,5,4');
    expect(takeErrors().map(({ message }) => /rule for Cart\.count threw/.test(message))).to.eql([
      true,
    ]);
  });
}

it('calls the handler of an observe when forget takes the key of its into rule', () => {
  const diffs = [];
  observe({ Cart: { count: { into: 'n' } } }, (_appState, _source, diff) => diffs.push(diff));
  publish('Cart', { count: 1 });
  forget('Cart');
  expect(diffs).to.eql([{ n: 1 }, { n: undefined }]);
});
