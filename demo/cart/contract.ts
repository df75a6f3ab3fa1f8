import type { Contract } from 'strux/contracts';
import { z } from 'zod';
import { Cents, Line, Product } from '../shared/schemas.js';

export const Cart = {
  state: { lines: z.array(Line), count: z.int(), subtotal: Cents },
  inputs: { add: { payload: Product }, removePaid: { payload: z.array(Line) } },
} satisfies Contract;

export const Badge = {
  inputs: { count: z.int(), pulse: {} },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Cart: typeof Cart;
    Badge: typeof Badge;
  }
}
