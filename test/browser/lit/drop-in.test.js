/** Whatever works on `LitElement` works the same on ours. */
import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { StruxElement, observe, publish, store, wire, withStrux } from 'strux';
import { changes, states } from '../support/changes.js';
import { connect, create } from '../support/lit.js';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, container, nextTask, until } from '../support/page.js';

const defineCart = (Base = StruxElement) =>
  class Cart extends Base {
    static struxName = 'Cart';
    static properties = { count: {} };
    constructor() {
      super();
      this.count = 0;
    }
  };

/** Lit leaves the rejection of a failed update unhandled. Returns the messages of those. */
function catchRejections() {
  const messages = [];
  function take(event) {
    messages.push(event.reason.message);
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  window.addEventListener('unhandledrejection', take, true);
  // The runner has an earlier listener, which prints them.
  const { error } = console;
  console.error = () => {};
  afterTest(async () => {
    for (let task = 0; task < 3; task++) await nextTask();
    window.removeEventListener('unhandledrejection', take, true);
    console.error = error;
  });
  return messages;
}

it('does not take changes that each get a reply for a loop, if updates are deferred', async () => {
  class Cart extends defineCart() {
    async scheduleUpdate() {
      await nextTask();
      super.scheduleUpdate();
    }
    componentTakesState(_appState, _source, diff) {
      this.setState(diff);
    }
  }
  wire({ Cart: { Server: { reply: true } } });
  observe({ Cart: { count: true } }, (_appState, _source, { count }) =>
    publish('Server', { reply: count }),
  );
  const cart = await connect(Cart);
  for (let count = 1; count <= 120; count++) {
    cart.count = count;
    await cart.updateComplete;
  }
  expect(store.getState().Server).to.eql({ reply: 120 });
});

it('delivers the change under way to an element that an earlier handler moves', async () => {
  const heard = [];
  observe({ Session: { user: true } }, () => container().append(cart));
  wire({ Cart: { Session: { user: true } } });
  const cart = await connect(defineCart());
  cart.componentTakesState = (_appState, _source, diff) => heard.push(diff);
  publish('Session', { user: 'ada' });
  expect(heard).to.eql([{ user: 'ada' }]);
});

describe('the first render', () => {
  customElements.define(
    'eager-child',
    class extends HTMLElement {
      connectedCallback() {
        this.dispatchEvent(new Event('ready'));
      }
    },
  );

  for (const struxPublishInitial of [false, true]) {
    it(`publishes what a child's event sets, ${struxPublishInitial ? 'after' : 'without'} the initial state`, async () => {
      class Cart extends defineCart() {
        static struxPublishInitial = struxPublishInitial;
        render() {
          return html`<eager-child @ready=${() => this.count++}></eager-child>`;
        }
      }
      const cart = await connect(Cart);
      await cart.updateComplete;
      expect(states().map(({ count }) => count)).to.eql(struxPublishInitial ? [0, 1] : [1]);
      expect(changes.at(-1).previous).to.eql({ count: 0 });
    });
  }

  for (const method of ['willUpdate', 'render']) {
    const defineFragile = () =>
      class extends defineCart() {
        state = { user: null };
        [method]() {
          if (!this.count && !this.state.user) throw new Error('empty');
        }
        componentTakesState(_appState, _source, { count }) {
          this.count = count;
        }
      };

    it(`may fail in ${method}, and what catching up then sets is published`, async () => {
      catchRejections();
      publish('Saved', { count: 3 });
      wire({ Cart: { Saved: { count: true } } }, { catchUp: true });
      container().append(create(defineFragile()));
      await until(() => store.getState().Cart);
      expect(changes.at(-1)).to.deep.include({
        state: { count: 3, user: null },
        previous: { count: 0, user: null },
      });
    });

    it(`may fail in ${method}, and a later setState is a change`, async () => {
      catchRejections();
      const cart = container().appendChild(create(defineFragile()));
      await cart.updateComplete.catch(() => {});
      await new Promise((resolve) => cart.setState({ user: 'ada' }, resolve));
      expect(changes.map(({ previous, state }) => [previous.user, state.user])).to.eql([
        [null, 'ada'],
      ]);
    });
  }
});

describe('a setState callback', () => {
  const defineFragile = (method) =>
    class extends defineCart() {
      [method]() {
        if (this.state.broken) throw new Error('broken');
      }
    };

  it('waits for the update that publishes, if its render throws', async () => {
    const rejections = catchRejections();
    const cart = await connect(defineFragile('render'));
    const seen = [];
    cart.setState({ broken: true, step: 1 }, () => seen.push(store.getState().Cart));
    await until(() => rejections.length);
    expect([seen, rejections]).to.eql([[], ['broken']]);
    await new Promise((resolve) => cart.setState({ broken: false }, resolve));
    expect(seen).to.eql([{ count: 0, broken: false, step: 1 }]);
  });

  it('runs if the update throws after it has published', async () => {
    catchRejections();
    const cart = await connect(defineFragile('updated'));
    await new Promise((resolve) => cart.setState({ broken: true }, resolve));
    expect(states()).to.eql([{ count: 0, broken: true }]);
  });
});

describe('hasChanged', () => {
  for (const isPending of [false, true]) {
    it(`decides alone, once a request, ${isPending ? 'while an update is pending' : 'when idle'}`, async () => {
      const calls = [];
      class Cart extends StruxElement {
        static properties = {
          item: { hasChanged: (now, old) => calls.push(now.id) && now.id !== old?.id },
        };
        constructor() {
          super();
          this.item = { id: 1 };
        }
      }
      const cart = await connect(Cart);
      const requests = [
        () => (cart.item = { id: 1 }),
        () => cart.requestUpdate('item', { id: 1 }),
        () => (cart.item = { id: 2 }),
        () => cart.requestUpdate('item', { id: 0 }),
      ];
      const published = [];
      for (const request of requests) {
        if (isPending) cart.requestUpdate();
        request();
        await cart.updateComplete;
        published.push(changes.length);
      }
      expect(calls).to.eql([1, 1, 1, 2, 2]);
      expect(published).to.eql([0, 0, 1, 2]);
    });
  }
});

it('leaves out a declared getter for as long as it throws', async () => {
  class Cart extends StruxElement {
    static properties = { items: {}, first: { noAccessor: true } };
    constructor() {
      super();
      this.items = [{ name: 'fern' }];
    }
    get first() {
      return this.items[0].name;
    }
  }
  const cart = await connect(Cart);
  for (const items of [[], [{ name: 'moss' }]]) {
    cart.items = items;
    await cart.updateComplete;
  }
  expect(states()).to.eql([{ items: [] }, { items: [{ name: 'moss' }], first: 'moss' }]);
});

const deferringBases = {
  'is async': class extends LitElement {
    static enabledWarnings = [];
    async performUpdate() {
      await nextTask();
      super.performUpdate();
    }
  },
  'calls super later': class extends LitElement {
    performUpdate() {
      void nextTask().then(() => super.performUpdate());
    }
  },
};

for (const [label, Base] of Object.entries(deferringBases)) {
  describe(`a base whose performUpdate ${label}`, () => {
    it('has its initial state and catches up at the real first update', async () => {
      publish('Saved', { count: 3 });
      wire({ Cart: { Saved: { count: true } } }, { catchUp: true });
      const cart = container().appendChild(create(defineCart(withStrux(Base))));
      cart.componentTakesState = (_appState, _source, { count }) => (cart.count = count);
      await Promise.resolve().then().then();
      cart.count = 1;
      await until(() => store.getState().Cart);
      expect(changes.at(-1)).to.deep.include({ state: { count: 3 }, previous: { count: 1 } });
    });

    it('has a loop through updated stopped', async () => {
      class Cart extends defineCart(withStrux(Base)) {
        componentTakesState(_appState, _source, { turn }) {
          this.count = turn;
        }
        updated() {
          if (this.count < 1000) publish('Ping', { turn: this.count + 1 });
        }
      }
      wire({ Cart: { Ping: { turn: true } } });
      await connect(Cart);
      await expectOneLoop('Ping → Ping');
    });
  });
}

it("awaits a base's async performUpdate, and passes on its failure", async () => {
  catchRejections();
  class Cart extends defineCart(withStrux(deferringBases['is async'])) {
    render() {
      if (this.count > 1) throw new Error('too many');
      return this.count;
    }
  }
  const cart = await connect(Cart);
  cart.count = 1;
  await cart.updateComplete;
  expect([cart.shadowRoot.textContent, states()]).to.eql(['1', [{ count: 1 }]]);
  cart.count = 2;
  expect(await cart.updateComplete.catch(({ message }) => message)).to.equal('too many');
});

it("leaves a base's own state as it is", () => {
  class Base extends LitElement {
    constructor() {
      super();
      this.state ??= 'idle';
    }
  }
  expect(create(class extends withStrux(Base) {}).state).to.equal('idle');
});

const forwarders = {
  'drops the options': (name, old) => [name, old],
  'copies the options': (name, old, options) => [name, old, options && { ...options }],
};

for (const [label, forward] of Object.entries(forwarders)) {
  it(`publishes and reflects during a pending update if a base's requestUpdate ${label}`, async () => {
    class Base extends LitElement {
      requestUpdate(...args) {
        super.requestUpdate(...forward(...args));
      }
    }
    class Drawer extends withStrux(Base) {
      static properties = { open: { type: Boolean, reflect: true } };
    }
    const drawer = await connect(Drawer);
    drawer.requestUpdate();
    drawer.open = true;
    await drawer.updateComplete;
    expect([states(), drawer.hasAttribute('open')]).to.eql([[{ open: true }], true]);
  });
}
