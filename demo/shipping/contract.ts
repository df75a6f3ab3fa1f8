import type { Contract } from 'strux/contracts';
import { Cents } from '../shared/schemas.js';

export const Shipping = {
  state: { cost: Cents },
  inputs: { subtotal: Cents },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Shipping: typeof Shipping;
  }
}
