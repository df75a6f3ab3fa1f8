import { checkName } from './checks.js';
import type { ComponentClass } from './protocol.js';
import { runtime } from './runtime.js';

/** A class's `struxName`, or else the name of the nearest class in its ancestry that has one. */
export function nameOf(type: ComponentClass): string {
  return type.struxName === undefined
    ? type.name || nameOf(Object.getPrototypeOf(type))
    : checkName(`${type.name}'s struxName`, type.struxName);
}

/** `e`, `Xe` or `tQe`. Nothing is left of the original. */
const MINIFIED = /^(..?|[a-z_$]..)$/;
/** What a bundler puts before a name: `_Cart`, `cart_Cart`. */
const PREFIX = /.*_(?!\d+$)/;
/** What it puts after one: `Cart2`, `Cart$1`, `Cart_1`. */
const SUFFIX = /[$_]?\d+$/;

/** Whether rules probably miss an instance that goes by `name` because a bundler renamed `type`. */
export function looksRenamed(type: ComponentClass, name: string): boolean {
  const named = runtime.rulesBySource;
  if (type.struxName || named.has(name) || name !== nameOf(type)) return false;
  const original = MINIFIED.test(name) ? '' : name.replace(PREFIX, '').replace(SUFFIX, '');
  return original ? named.has(original) : named.size > 0;
}
