import { checkName } from './checks.js';
import type { ComponentClass } from './protocol.js';
import { runtime } from './runtime.js';

/** A class's `struxName`, or else the name of the nearest class in its ancestry that has one. */
export function nameOf(type: ComponentClass): string {
  return type.struxName === undefined
    ? type.name || nameOf(Object.getPrototypeOf(type))
    : checkName(`${type.name}'s struxName`, type.struxName);
}

/** Whether rules probably miss an instance that goes by `name` because a bundler renamed `type`. */
export function looksRenamed(type: ComponentClass, name: string): boolean {
  const named = runtime.rulesBySource;
  if (type.struxName || named.has(name) || name !== nameOf(type)) return false;
  // `_Cart`, `cart_Cart`, `Cart2` and `Cart$1` were `Cart`. Of a minified name nothing is left.
  const original = name.replace(/^(..?|[a-z_$]..)$|.*_|\$?\d+$/g, '');
  return original ? named.has(original) : named.size > 0;
}
