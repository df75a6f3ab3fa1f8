import type { Contract } from 'strux/contracts';
import { z } from 'zod';
import { Cents, Line } from '../shared/schemas.js';

export const Checkout = {
  state: { order: z.object({ lines: z.array(Line), total: Cents }).nullable() },
  // Until the cost of shipping is known, no order can be placed.
  inputs: { lines: z.array(Line), subtotal: Cents, shipping: Cents.optional() },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Checkout: typeof Checkout;
  }
}
