import { expect } from '@open-wc/testing';
import { StruxElement, emit, observe, publish, request, wire } from 'strux';
import { useStruxValue } from 'strux/react-bridge';
import { everyKit, itIfAway } from '../support/kits.jsx';
import { connect } from '../support/lit.js';
import { settled } from '../support/page.js';
import { render } from '../support/react.jsx';

const add = { add: { answer: true } };

for (const kit of everyKit) {
  describe(kit.label, () => {
    function defineCart(statics) {
      function takes(_appState, source, diff) {
        if (source !== 'Shop') return this.setState(diff);
        this.setState(({ lines }) => ({ lines: [...lines, diff.add] }));
        return { ...this.state };
      }
      return kit.define('Cart', { state: { lines: [] }, takes, ...statics });
    }

    itIfAway(kit)('hears each event once while it is there, and none afterwards', async () => {
      wire({ Log: { Shop: { viewed: true } } }, { catchUp: true });
      const log = await kit.place(kit.define('Log'));
      emit('Shop', 'viewed', 1);
      log.hide();
      emit('Shop', 'viewed', 2);
      log.show();
      emit('Shop', 'viewed', 1);
      expect(log.heard).to.eql([1, 1].map((viewed) => ['Shop', { viewed }]));
    });

    it('answers waiting requests once each, after it has taken its shared state and caught up', async () => {
      wire(
        { Cart: { Shop: add, Session: { user: true }, Theme: { dark: { into: 'dark' } } } },
        { catchUp: true },
      );
      const replies = ['fern', 'moss'].map((plant) => request('Shop', 'add', plant));
      publish('Cart', { lines: ['ivy'] });
      publish('Session', { user: 'ada' });
      publish('Theme', { dark: true });
      const cart = await kit.place(defineCart({ struxShared: true }));
      const [first] = await Promise.all(replies);
      await settled();
      expect(first).to.include({ user: 'ada', dark: true });
      expect([first.lines[0], cart.state.lines]).to.eql(['ivy', ['ivy', 'fern', 'moss']]);
    });

    it('answers as the first instance that joined, and hears each event, until it leaves', async () => {
      wire({ Cart: { Shop: add, News: { seen: true } } });
      const carts = [await kit.place(defineCart()), await kit.place(defineCart())];
      await request('Shop', 'add', 1);
      emit('News', 'seen', 2);
      carts[0].leave();
      await request('Shop', 'add', 3);
      emit('News', 'seen', 2);
      expect(carts.map(({ heard }) => heard.map(([, diff]) => diff))).to.eql([
        [{ add: 1 }, { seen: 2 }],
        [{ seen: 2 }, { add: 3 }, { seen: 2 }],
      ]);
    });

    itIfAway(kit)(
      'answers as the first instance that joined, and not while it is away',
      async () => {
        wire({ Cart: { Shop: add } });
        const carts = [await kit.place(defineCart()), await kit.place(defineCart())];
        await request('Shop', 'add', 1);
        carts[0].hide();
        await request('Shop', 'add', 2);
        carts[1].hide();
        const waiting = request('Shop', 'add', 3);
        carts[0].show();
        await waiting;
        expect(carts.map(({ heard }) => heard.map(([, diff]) => diff.add))).to.eql([[1, 3], [2]]);
      },
    );
  });
}

it('passes a request over an instance without a handler', async () => {
  wire({ Cart: { Shop: add } });
  await connect(class Cart extends StruxElement {});
  observe({}, () => 'reply', { name: 'Cart' });
  expect(await request('Shop', 'add')).to.equal('reply');
});

it('does not render a useStruxValue for an event', async () => {
  publish('Shop', { viewed: 'state' });
  const shown = [];
  const Viewed = () => shown.push(useStruxValue('Shop', 'viewed')) && null;
  render(<Viewed />);
  emit('Shop', 'viewed', 'event');
  await settled();
  expect(shown).to.eql(['state']);
});
