import { html, unsafeCSS } from 'lit';
import { StruxElement } from 'strux';
import type { Line, Order } from '../shared/contract.js';
import { money } from '../shared/money.js';
import styles from './checkout.css?inline';

interface State {
  lines: Line[];
  subtotal: number;
  /** Of shipping. Unknown until that team's bundle has loaded. */
  cost: number | undefined;
  order: Order | null;
}

export class Checkout extends StruxElement<State> {
  static override struxName = 'Checkout';
  static override struxKeys = ['order'];
  static override struxPublishInitial = true;
  static override styles = unsafeCSS(styles);

  override state: State = { lines: [], subtotal: 0, cost: undefined, order: null };

  get #total() {
    return this.state.subtotal + (this.state.cost ?? 0);
  }

  get #canOrder() {
    const { lines, cost, order } = this.state;
    // The cart takes a moment to empty, and a double click must not order the same lines again.
    return lines.length > 0 && cost !== undefined && lines !== order?.lines;
  }

  readonly #placeOrder = () => {
    if (!this.#canOrder) return;
    this.setState({ order: { lines: this.state.lines, total: this.#total } });
  };

  override render() {
    const { lines, subtotal, cost, order } = this.state;
    return html`
      <dl>
        <dt>Subtotal</dt>
        <dd>${money(subtotal)}</dd>
        <dt>Shipping</dt>
        <dd>${cost === undefined ? '…' : money(cost)}</dd>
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
