import { expect } from '@open-wc/testing';
import { html, render } from 'lit';
import { StruxElement, observe, publish, store, wire } from 'strux';
import { connect, create } from '../support/lit.js';
import { expectOneLoop } from '../support/loops.js';
import { container, nextTask, until } from '../support/page.js';

const catchUp = { catchUp: true };

function defineBadge(rules, options) {
  class Badge extends StruxElement {
    static properties = { count: { state: true } };
    heard = [];
    componentTakesState(_appState, _source, diff) {
      this.heard.push(diff);
      Object.assign(this, diff);
    }
    render() {
      return html`${this.count}`;
    }
  }
  if (rules) Badge.takesStateWhen({ Cart: rules }, options);
  return Badge;
}

describe('an element as an observer', () => {
  it('hears from the moment that it is connected, and not while it is detached', () => {
    const badge = create(defineBadge({ count: true }));
    publish('Cart', { count: 1 });
    container().append(badge);
    publish('Cart', { count: 2 });
    badge.remove();
    publish('Cart', { count: 3 });
    container().append(badge);
    container().append(badge);
    publish('Cart', { count: 4 });
    expect(badge.heard).to.eql([{ count: 2 }, { count: 4 }]);
  });

  it('gets what it missed once, against the values that it left with', async () => {
    const asked = [];
    const count = (...args) => asked.push(args);
    const badge = await connect(
      defineBadge({ count, same: ['always', true], back: true }, catchUp),
    );
    publish('Cart', { count: 1, same: 1, back: 1 });
    badge.remove();
    publish('Cart', { count: 2, back: 2 });
    publish('Cart', { count: 3, back: 1 });
    container().append(badge);
    expect(badge.heard).to.eql([{ count: 1, same: 1, back: 1 }, { count: 3 }]);
    expect(asked).to.eql([
      [1, undefined],
      [3, 1],
    ]);
  });

  it('gets nothing when it is moved, even if instances of the source differ', async () => {
    class Cart extends StruxElement {
      state = { count: 0 };
    }
    const badge = await connect(defineBadge({ count: true }, catchUp));
    const [first, second] = [await connect(Cart), await connect(Cart)];
    first.setState({ count: 1 });
    second.setState({ total: 1 });
    await second.updateComplete;
    container().append(badge);
    expect(badge.heard).to.eql([{ count: 1 }]);
  });

  it('catches up on a change during whose delivery it was removed', async () => {
    const stop = observe({ Cart: { count: true } }, () => badge.remove());
    const badge = await connect(defineBadge({ count: true }, catchUp));
    publish('Cart', { count: 1 });
    stop();
    expect(badge.heard).to.eql([]);
    container().append(badge);
    expect(badge.heard).to.eql([{ count: 1 }]);
  });

  it('shows caught-up state before the next task, and publishes it like any change', async () => {
    publish('Cart', { count: 1 });
    const badge = create(defineBadge({ count: true }, catchUp));
    container().append(badge);
    publish('Cart', { count: 2 });
    await nextTask();
    expect(badge.shadowRoot.textContent).to.equal('2');
    expect(badge.heard).to.eql([{ count: 2 }]);
    expect(store.getState().Badge).to.eql({ count: 2 });
  });

  it('does not join if it was removed before its first update', async () => {
    publish('Cart', { count: 1 });
    const badge = create(defineBadge({ count: true }, catchUp));
    container().append(badge);
    badge.remove();
    await badge.updateComplete;
    expect(badge.heard).to.eql([]);
  });

  it('hears a child that speaks during its own first render', async () => {
    class Cart extends StruxElement {
      connectedCallback() {
        super.connectedCallback();
        publish('Cart', { count: 1 });
        this.setState({ count: 2 });
      }
    }
    const cart = create(Cart);
    const parent = await connect(
      class extends defineBadge({ count: true }) {
        render() {
          return html`${this.count}${cart}`;
        }
      },
    );
    await until(() => parent.shadowRoot.textContent === '2');
    expect(parent.heard).to.eql([{ count: 1 }, { count: 2 }]);
  });

  it('follows its strux-name attribute while it is live', async () => {
    wire({ Badge: { Cart: { total: true } }, Renamed: { Cart: { count: true } } }, catchUp);
    const badge = await connect(defineBadge());
    publish('Cart', { count: 1 });
    badge.setAttribute('strux-name', 'Renamed');
    publish('Cart', { total: 1 });
    await badge.updateComplete;
    badge.removeAttribute('strux-name');
    expect(badge.heard).to.eql([{ count: 1 }, { total: 1 }]);
    expect(Object.keys(store.getState())).to.eql(['Cart', 'Renamed']);
  });

  it("takes its class's name when a template gives it undefined", async () => {
    customElements.define('named-badge', defineBadge());
    const host = container();
    for (const [count, name] of [undefined, 'Named', null].entries()) {
      render(html`<named-badge strux-name=${name}></named-badge>`, host);
      const badge = host.firstElementChild;
      await badge.updateComplete;
      badge.count = count + 1;
      await badge.updateComplete;
    }
    expect(store.getState()).to.eql({ Badge: { count: 3 }, Named: { count: 2 } });
  });

  it('has a loop stopped that runs through a property of its child', async () => {
    class Cart extends StruxElement {
      static properties = { count: {} };
    }
    const cart = await connect(Cart);
    await connect(
      class extends defineBadge({ count: true }) {
        updated() {
          if (this.count) cart.count = this.count + 1;
        }
      },
    );
    cart.count = 1;
    await expectOneLoop('Cart → Cart');
  });
});
