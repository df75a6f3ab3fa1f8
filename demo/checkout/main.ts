import { link } from 'strux/link';
import { Checkout } from './checkout.js';

customElements.define('shop-checkout', Checkout);

link(window.parent, {
  origin: import.meta.env.VITE_SHOP_ORIGIN,
  send: ['Checkout'],
  receive: ['Cart', 'Shipping'],
});

// A frame has a store of its own. These rules read what the shell has chosen to send into it.
Checkout.takesStateWhen({
  Cart: { lines: { into: 'lines' }, subtotal: { into: 'subtotal' } },
  Shipping: { cost: { into: 'cost' } },
});
