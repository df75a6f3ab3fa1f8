/** Who hears whom. This file is the only place that connects one team to another. */
import { wire } from 'strux/core';
import { link } from 'strux/link';
import { persist } from 'strux/persist';

// The cart survives a reload, and follows other tabs. This comes first, so that clicks which are
// waiting add to the saved cart. The checkout is not saved, or each tab would apply its order again.
persist('Cart', { keys: ['lines', 'count', 'subtotal'] });
persist('Recent', { keys: ['plants'] });

wire(
  {
    Cart: {
      Catalogue: { add: { answer: true } },
      Checkout: { order: (order) => order !== null },
    },
    Badge: { Cart: { count: { into: 'count' } } },
    Catalogue: { Cart: { lines: { into: 'inCart' } } },
    Shipping: { Cart: { subtotal: true } },
    CarePlan: { Cart: { lines: { into: 'lines' } } },
    Recent: { Catalogue: { viewed: true } },
  },
  // With `catchUp`, a handler that loads late hears what it missed, as `into` always does. With the
  // id, these rules replace their earlier version if the file runs again, as in a hot reload.
  { catchUp: true, id: 'shell/wiring' },
);

// The checkout runs on another origin. Only these names cross, and only this way round.
link(document.querySelector<HTMLIFrameElement>('#checkout')!, {
  origin: import.meta.env.VITE_CHECKOUT_ORIGIN,
  send: ['Cart', 'Shipping'],
  receive: ['Checkout'],
});
