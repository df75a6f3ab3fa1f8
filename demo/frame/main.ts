import { link } from 'strux/link';
import './wiring.js';

link(window.parent, {
  origin: import.meta.env.VITE_SHOP_ORIGIN,
  send: ['Checkout'],
  receive: ['Cart', 'Shipping'],
});

// A production build drops this line, and with it every schema.
if (import.meta.env.DEV) void import('./contracts.js');
