import { checkName } from './checks.js';
import type { ComponentClass } from './protocol.js';
import { runtime } from './runtime.js';

/** A class's `struxName`, or else the name of the nearest class in its ancestry that has one. */
export function nameOf(type: ComponentClass): string {
  if (type.struxName !== undefined) return checkName(`${type.name}'s struxName`, type.struxName);
  const parent: ComponentClass = Object.getPrototypeOf(type);
  // A constructor without a name or a parent is what `create-react-class` makes.
  return (
    type.name || (parent === Function.prototype ? type.displayName || 'Component' : nameOf(parent))
  );
}

/** `e`, `Xe` or `tQe`. Nothing is left of the original. */
const MINIFIED = /^(..?|[a-z_$]..)$/;
/** What a bundler puts before a name: `_Cart`, `cart_Cart`. */
const PREFIX = /.*_(?!\d+$)/;
/** What it puts after one: `Cart2`, `Cart$1`, `Cart_1`. */
const SUFFIX = /[$_]?\d+$/;

/** What `name` was if a bundler has renamed it, or `''` if nothing is left of that. */
export function originalOf(name: string): string {
  return MINIFIED.test(name) ? '' : name.replace(PREFIX, '').replace(SUFFIX, '');
}

/** Warns once a page, whichever copy asks, and whether the class is a source or an observer. */
export function warnRenamed(name: string): void {
  if (runtime.warned.has(name)) return;
  runtime.warned.add(name);
  console.warn(
    `[strux] No rule names "${name}". If the bundler renamed it, set struxName or the bundler's keepNames.`,
  );
}

/** Whether rules probably miss an instance that goes by `name` because a bundler renamed `type`. */
export function looksRenamed(type: ComponentClass, name: string): boolean {
  const named = runtime.rulesBySource;
  if (type.struxName || named.has(name) || name !== nameOf(type)) return false;
  const original = originalOf(name);
  return original ? named.has(original) : named.size > 0;
}
