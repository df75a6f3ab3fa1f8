import type { Contract } from 'strux/contracts';
import { z } from 'zod';
import { Line, Product } from '../shared/schemas.js';

export const Catalogue = {
  events: { add: { payload: Product }, viewed: Product },
  inputs: { inCart: z.array(Line) },
} satisfies Contract;

export const Filter = {
  state: { light: z.enum(['any', 'sun', 'shade']) },
} satisfies Contract;

declare global {
  interface StruxContracts {
    Catalogue: typeof Catalogue;
    Filter: typeof Filter;
  }
}
