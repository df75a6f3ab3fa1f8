/** What each source publishes. It holds types only, so no bundle contains any of it. */

export type Light = 'sun' | 'shade';

export interface Product {
  id: string;
  name: string;
  image: string;
  /** In cents, like every amount. */
  price: number;
}

export interface Line {
  product: Product;
  quantity: number;
}

/** One click on "Add". Its id lets the cart act on it once, however often it hears of it. */
export interface Addition {
  id: string;
  product: Product;
}

export interface Order {
  id: string;
  lines: Line[];
  total: number;
}

declare global {
  interface StruxStateMap {
    /** Every click so far, not only the last, so that a cart that loads late misses none. */
    Catalogue: { additions: Addition[] };
    Filter: { light: Light | 'any' };
    Cart: { lines: Line[]; count: number; subtotal: number };
    Shipping: { cost: number };
    Checkout: { order: Order | null };
  }
}
