/** The shapes that several contracts use. A team's code imports only their types. */
import { z } from 'zod';

/** Every amount of money is in cents. */
export const Cents = z.int().nonnegative();

export const Product = z.object({
  id: z.string(),
  name: z.string(),
  image: z.string(),
  price: Cents,
});
export type Product = z.infer<typeof Product>;

export const Line = z.object({ product: Product, quantity: z.int().positive() });
export type Line = z.infer<typeof Line>;
