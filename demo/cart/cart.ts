import { html, unsafeCSS } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { StruxElement, type MethodsOf, type StateOf } from 'strux';
import { clear } from 'strux/core';
import type { Line, Product } from '../shared/schemas.js';
import { money } from '../shared/money.js';
import styles from './cart.css?inline';
import { changeQuantity, summarise } from './lines.js';

export class Cart extends StruxElement<StateOf<'Cart'>> implements MethodsOf<'Cart'> {
  static override struxName = 'Cart';
  static override struxPublishInitial = true;
  static override styles = unsafeCSS(styles);

  override state = summarise([]);

  add(product: Product) {
    this.#change(product, 1);
  }

  /** Only what was paid for leaves, since the cart may have grown while the order travelled. */
  removePaid(lines: Line[]) {
    for (const { product, quantity } of lines) this.#change(product, -quantity);
  }

  #change(product: Product, by: number) {
    this.setState(({ lines }) => summarise(changeQuantity(lines, product, by)));
  }

  #removeOne({ product, quantity }: Line) {
    // The focused button is about to go, and a keyboard user would lose their place.
    if (quantity === 1) this.renderRoot.querySelector('div')!.focus();
    this.#change(product, -1);
  }

  #empty() {
    this.renderRoot.querySelector('div')!.focus();
    // This also removes what is saved, so every tab's cart empties.
    clear('Cart');
  }

  override render() {
    const { lines } = this.state;
    return html`<div tabindex="-1">
      ${
        lines.length
          ? html`<ul>
                ${repeat(lines, (line) => line.product.id, this.#renderLine)}
              </ul>
              <button class="clear" @click=${() => this.#empty()}>Empty cart</button>`
          : html`<p class="empty"><b>Nothing here yet</b> Add a plant to get growing.</p>`
      }
    </div>`;
  }

  readonly #renderLine = (line: Line) => {
    const { product, quantity } = line;
    return html`<li>
      <img src=${product.image} alt="" />
      <p><b>${product.name}</b> ${money(product.price * quantity)}</p>
      <span class="stepper">
        <button aria-label="One ${product.name} fewer" @click=${() => this.#removeOne(line)}>
          −
        </button>
        <span>${quantity}</span>
        <button aria-label="One ${product.name} more" @click=${() => this.add(product)}>+</button>
      </span>
    </li>`;
  };
}
