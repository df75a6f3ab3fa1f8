import type { Contract } from 'strux/contracts';
import { z } from 'zod';
import { Product } from '../shared/schemas.js';

export const Recent = {
  state: { plants: z.array(Product) },
  inputs: { remember: { payload: Product } },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Recent: typeof Recent;
  }
}
