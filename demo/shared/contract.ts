/** Each name's state, events and requests. It holds types only, so no bundle contains any of it. */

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

export interface Order {
  lines: Line[];
  total: number;
}

declare global {
  interface StruxStateMap {
    Filter: { light: Light | 'any' };
    Cart: { lines: Line[]; count: number; subtotal: number };
    Shipping: { cost: number };
    Checkout: { order: Order | null };
    CarePlan: { lines: Line[] };
    Recent: { plants: Product[] };
  }

  interface StruxEventMap {
    Catalogue: { add: (product: Product) => void; viewed: Product };
  }
}
