/** Who hears whom. The compiler checks both ends of each rule against the teams' contracts. */
import { wire } from 'strux/core';
import { persist } from 'strux/persist';

// The cart survives a reload, and follows other tabs. This comes first, so that clicks which are
// waiting add to the saved cart. The checkout is not saved, or each tab would apply its order again.
persist('Cart', { keys: ['lines', 'count', 'subtotal'] });
persist('Recent', { keys: ['plants'] });

wire(
  {
    Cart: {
      Catalogue: { add: { answer: 'add' } },
      Checkout: {
        order: {
          call: 'removePaid',
          when: (order) => order !== null,
          map: (order) => order!.lines,
        },
      },
    },
    Badge: { Cart: { count: [{ into: 'count' }, { call: 'pulse', when: (count) => count > 0 }] } },
    Catalogue: { Cart: { lines: { into: 'inCart' } } },
    Shipping: { Cart: { subtotal: { into: 'subtotal' } } },
    CarePlan: { Cart: { lines: { into: 'lines' } } },
    Recent: { Catalogue: { viewed: { call: 'remember' } } },
  },
  // With `catchUp`, a team that loads late is called with the state that it missed. With the
  // id, these rules replace their earlier version if the file runs again, as in a hot reload.
  { catchUp: true, id: 'shell/wiring' },
);
