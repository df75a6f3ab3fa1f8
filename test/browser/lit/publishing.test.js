import { expect } from '@open-wc/testing';
import { LitElement, ReactiveElement, html } from 'lit';
import { StruxElement, store, withStrux } from 'strux';
import { changes, states } from '../support/changes.js';
import { connect, create } from '../support/lit.js';
import { container } from '../support/page.js';

class Cart extends StruxElement {
  static struxName = 'Cart';
  static properties = { count: { type: Number } };
  constructor() {
    super();
    this.count = 0;
  }
  render() {
    return html`${this.count}`;
  }
}

describe('an element', () => {
  it('takes property values at the first update as initial state', async () => {
    const cart = await connect(class extends Cart {}, { count: '4' });
    expect(changes).to.eql([]);
    cart.count = 5;
    await cart.updateComplete;
    expect(changes).to.eql([{ source: 'Cart', state: { count: 5 }, previous: { count: 4 } }]);
  });

  it('takes a setState before the first update as a change', async () => {
    const cart = create(
      class extends Cart {
        state = { total: 0 };
      },
    );
    cart.setState({ total: 1 });
    cart.setState({ total: 2 });
    cart.count = 4;
    expect(cart.state).to.eql({ total: 2 });
    container().append(cart);
    await cart.updateComplete;
    expect(changes).to.eql([
      { source: 'Cart', state: { count: 4, total: 2 }, previous: { count: 4, total: 0 } },
    ]);
  });

  it('publishes what firstUpdated sets as a change, and what willUpdate sets with its update', async () => {
    const cart = await connect(
      class extends Cart {
        static properties = { double: { state: true } };
        willUpdate() {
          this.double = this.count * 2;
        }
        firstUpdated() {
          this.count = 1;
        }
      },
    );
    await cart.updateComplete;
    cart.requestUpdate();
    await cart.updateComplete;
    expect(changes).to.eql([
      { source: 'Cart', state: { count: 1, double: 2 }, previous: { count: 0, double: 0 } },
    ]);
  });

  it('publishes nothing for a bare requestUpdate or a value that Lit takes as unchanged', async () => {
    const cart = await connect(
      class extends Cart {
        static properties = { ignored: { hasChanged: () => false } };
      },
    );
    cart.requestUpdate();
    cart.count = 0;
    cart.ignored = 1;
    await cart.updateComplete;
    expect(changes).to.eql([]);
  });

  it('publishes the same value again if hasChanged says that it differs', async () => {
    const cart = await connect(
      class extends Cart {
        static properties = { items: { hasChanged: () => true } };
      },
    );
    const items = [];
    for (const item of ['fern', 'aloe']) {
      items.push(item);
      cart.items = items;
      await cart.updateComplete;
    }
    expect(changes).to.have.length(2);
  });

  it('publishes initial state before a setState that preceded the first update', async () => {
    const cart = create(
      class extends Cart {
        static struxPublishInitial = true;
      },
    );
    cart.setState({ total: 1 });
    container().append(cart);
    await cart.updateComplete;
    expect(states()).to.eql([{ count: 0 }, { count: 0, total: 1 }]);
  });

  it('publishes when shouldUpdate skips rendering', async () => {
    const cart = await connect(
      class extends Cart {
        shouldUpdate() {
          return !this.hasUpdated;
        }
      },
    );
    cart.count = 1;
    await cart.updateComplete;
    cart.setState({ total: 1 });
    await cart.updateComplete;
    expect(cart.shadowRoot.textContent).to.equal('0');
    expect(states()).to.eql([{ count: 1 }, { count: 1, total: 1 }]);
  });

  it('publishes once when an update is flushed by hand', async () => {
    const cart = await connect(class extends Cart {});
    cart.count = 1;
    cart.performUpdate();
    expect(states()).to.eql([{ count: 1 }]);
    await cart.updateComplete;
    expect(changes).to.have.length(1);
  });

  it('publishes when it is removed with an update pending', async () => {
    const cart = await connect(class extends Cart {});
    cart.setState({ closed: true });
    cart.remove();
    await cart.updateComplete;
    expect(states()).to.eql([{ count: 0, closed: true }]);
  });

  it('publishes nothing of a render that throws, and recovers with the next', async () => {
    const cart = await connect(
      class extends Cart {
        render() {
          if (this.count === 1) throw new Error('boom');
          return super.render();
        }
      },
    );
    cart.count = 1;
    expect(() => cart.performUpdate()).to.throw('boom');
    await cart.updateComplete;
    expect(changes).to.eql([]);
    cart.count = 2;
    await cart.updateComplete;
    expect(changes).to.eql([{ source: 'Cart', state: { count: 2 }, previous: { count: 0 } }]);
  });

  it('runs a setState callback before updateComplete resolves', async () => {
    const cart = await connect(class extends Cart {});
    let published;
    cart.setState({ total: 1 }, () => (published = store.getState().Cart));
    await cart.updateComplete;
    expect(published).to.eql({ count: 0, total: 1 });
  });

  it('publishes initial state once, however often it is attached', async () => {
    const cart = await connect(
      class extends Cart {
        static struxPublishInitial = true;
      },
    );
    container().append(cart);
    cart.requestUpdate();
    await cart.updateComplete;
    expect(changes).to.eql([{ source: 'Cart', state: { count: 0 }, previous: {} }]);
  });

  it('does not spread a plain state field that is no object, nor publish a symbol or private key', async () => {
    const cart = await connect(
      class extends Cart {
        static properties = {
          [Symbol('hidden')]: { attribute: false },
          '#secret': { state: true },
        };
        state = 'open';
      },
    );
    cart.count = 1;
    await cart.updateComplete;
    expect(Reflect.ownKeys(store.getState().Cart)).to.eql(['count']);
  });

  it('rejects what an updater returns if that is no object', async () => {
    const cart = await connect(class extends Cart {});
    expect(() => cart.setState(() => 5)).to.throw(TypeError, /but got 5/);
    expect(() => cart.setState(() => () => {})).to.throw(TypeError, /but got .*Function/);
    expect(cart.state).to.eql({});
  });

  it('rejects struxKeys that are no list of names', () => {
    class Bad extends Cart {
      static struxKeys = 'count';
    }
    expect(() => create(Bad)).to.throw(TypeError, /Cart's struxKeys must be an array.*"count"/);
    Bad.struxKeys = ['count', 5];
    expect(() => create(Bad)).to.throw(TypeError, /Cart's struxKeys.*non-empty string, but got 5/);
  });
});

describe('withStrux', () => {
  it('serves a bare ReactiveElement, under the name of the class that it wraps', async () => {
    class Meter extends ReactiveElement {
      static properties = { level: {} };
    }
    const meter = await connect(withStrux(Meter));
    meter.setAttribute('level', 'high');
    await meter.updateComplete;
    expect(store.getState()).to.eql({ Meter: { level: 'high' } });
  });

  it('adds Strux only once', () => {
    expect(withStrux(Cart)).to.equal(Cart);
    expect(StruxElement.prototype).to.be.instanceOf(LitElement);
  });

  it('rejects a base that is no ReactiveElement', () => {
    for (const base of [HTMLElement, undefined]) {
      expect(() => withStrux(base)).to.throw(TypeError, /a ReactiveElement class, but got/);
    }
  });
});
