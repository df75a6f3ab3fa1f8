import type { Contract } from 'strux/contracts';
import { z } from 'zod';
import { Line } from '../shared/schemas.js';

export const CarePlan = {
  inputs: { lines: z.array(Line) },
} satisfies Contract;

declare global {
  interface StruxContracts {
    CarePlan: typeof CarePlan;
  }
}
