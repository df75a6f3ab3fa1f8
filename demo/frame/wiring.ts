/** A frame has a store of its own, so it needs its own rules. They read what the link brings in. */
import { wire } from 'strux/core';

wire(
  {
    Checkout: {
      Cart: { lines: { into: 'lines' }, subtotal: { into: 'subtotal' } },
      Shipping: { cost: { into: 'shipping' } },
    },
  },
  { id: 'frame/wiring' },
);
