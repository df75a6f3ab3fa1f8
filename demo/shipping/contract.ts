import type { Contract } from 'strux/contracts';
import { Cents } from '../shared/schemas.js';

export const Shipping = {
  state: { cost: Cents },
  inputs: { quote: { payload: Cents } },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Shipping: typeof Shipping;
  }
}
