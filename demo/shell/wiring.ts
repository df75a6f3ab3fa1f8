/** Who hears whom. This file is the only place that connects one team to another. */
import { wire } from 'strux/core';
import { link } from 'strux/link';

wire(
  {
    Cart: {
      Catalogue: { additions: true },
      Checkout: { order: (order) => order !== null },
    },
    Badge: { Cart: { count: true } },
    Catalogue: { Cart: { lines: true } },
    Shipping: { Cart: { subtotal: true } },
    CarePlan: { Cart: { lines: true } },
  },
  // Whoever loads late, this file included, ends up with the same state. With the id, these
  // rules replace their earlier version if the file runs again, as in a hot reload.
  { catchUp: true, id: 'shell/wiring' },
);

// The checkout runs on another origin. Only these names cross, and only this way round.
link(document.querySelector<HTMLIFrameElement>('#checkout')!, {
  origin: import.meta.env.VITE_CHECKOUT_ORIGIN,
  send: ['Cart', 'Shipping'],
  receive: ['Checkout'],
});
