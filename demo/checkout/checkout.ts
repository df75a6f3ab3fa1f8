import { html, unsafeCSS } from 'lit';
import { StruxElement, type InputsOf, type StateOf } from 'strux';
import { money } from '../shared/money.js';
import styles from './checkout.css?inline';

type State = StateOf<'Checkout'> & InputsOf<'Checkout'>;

export class Checkout extends StruxElement<State> {
  static override struxName = 'Checkout';
  static override struxKeys = ['order'];
  static override struxPublishInitial = true;
  static override styles = unsafeCSS(styles);

  override state: State = { lines: [], subtotal: 0, shipping: undefined, order: null };

  get #total() {
    return this.state.subtotal + (this.state.shipping ?? 0);
  }

  get #canOrder() {
    const { lines, shipping, order } = this.state;
    // The cart takes a moment to empty, and a double click must not order the same lines again.
    return lines.length > 0 && shipping !== undefined && lines !== order?.lines;
  }

  readonly #placeOrder = () => {
    if (!this.#canOrder) return;
    this.setState({ order: { lines: this.state.lines, total: this.#total } });
  };

  override render() {
    const { lines, subtotal, shipping, order } = this.state;
    return html`
      <dl>
        <dt>Subtotal</dt>
        <dd>${money(subtotal)}</dd>
        <dt>Shipping</dt>
        <dd>${shipping === undefined ? '…' : money(shipping)}</dd>
        <dt class="total">Total</dt>
        <dd class="total">${money(this.#total)}</dd>
      </dl>
      <button aria-disabled=${!this.#canOrder} @click=${this.#placeOrder}>Place order</button>
      <p role="status">
        ${
          order && !lines.length
            ? html`<b>Order placed: ${money(order.total)}</b>`
            : 'A demo: nothing is charged.'
        }
      </p>
    `;
  }
}
