import { Checkout } from './checkout.js';

customElements.define('shop-checkout', Checkout);

// A frame has a store of its own. These rules read what the shell has chosen to send into it.
Checkout.takesStateWhen(
  { Cart: { lines: true, subtotal: true }, Shipping: { cost: true } },
  { catchUp: true },
);
