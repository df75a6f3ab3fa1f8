import type { StateOf } from 'strux';
import type { Line, Product } from '../shared/schemas.js';

export function changeQuantity(lines: Line[], product: Product, by: number): Line[] {
  const line = lines.find((each) => each.product.id === product.id);
  const changed = { product, quantity: (line?.quantity ?? 0) + by };
  const next = line ? lines.with(lines.indexOf(line), changed) : [...lines, changed];
  return next.filter(({ quantity }) => quantity > 0);
}

/** Totals are keys of their own, so that an observer can ask for just the one that it shows. */
export function summarise(lines: Line[]): StateOf<'Cart'> {
  return {
    lines,
    count: lines.reduce((sum, line) => sum + line.quantity, 0),
    subtotal: lines.reduce((sum, line) => sum + line.quantity * line.product.price, 0),
  };
}
