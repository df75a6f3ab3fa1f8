/** Who hears whom. This file is the only place that connects one team to another. */
import { wire } from 'strux/core';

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
  // Whoever loads late, this file included, ends up with the same state.
  { catchUp: true },
);
