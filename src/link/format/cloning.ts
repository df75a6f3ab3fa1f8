/** Gets proxies of plain data across, such as Vue's and MobX's, which no browser clones. */
import { tagOf } from '../../core/checks.js';
import type { Message, Post } from './messages.js';

function copyEntries(from: object, to: object, copy: (value: unknown) => unknown): void {
  for (const [key, value] of Object.entries(from)) {
    // An assignment to `__proto__` would set the prototype.
    if (key === '__proto__')
      Object.defineProperty(to, key, { value: copy(value), enumerable: true });
    else (to as Record<string, unknown>)[key] = copy(value);
  }
}

/**
 * Copies the arrays, objects, maps and sets in a value, with its cycles and shared parts. Nothing
 * tells a proxy from its target, so it copies them all, and leaves other kinds to the browser.
 */
function plainContent<Value>(root: Value): Value {
  const copies = new Map<unknown, unknown>();

  /** Comes before the content is copied, which may lead back here. */
  function register<Copy>(value: unknown, empty: Copy): Copy {
    copies.set(value, empty);
    return empty;
  }

  function copy(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const tag = tagOf(value);
    if (Array.isArray(value)) {
      copyEntries(value, register(value, Object.assign([], { length: value.length })), copy);
    } else if (tag === '[object Object]') {
      copyEntries(value, register(value, {}), copy);
    } else if (tag === '[object Map]') {
      const map = register(value, new Map());
      for (const [key, item] of value as Map<unknown, unknown>) map.set(copy(key), copy(item));
    } else if (tag === '[object Set]') {
      const set = register(value, new Set());
      for (const item of value as Set<unknown>) set.add(copy(item));
    }
    return copies.get(value) ?? value;
  }

  return copy(root) as Value;
}

/** Posts a message that holds users' values. It throws if it cannot. */
export function postContent(post: Post, message: Message): void {
  try {
    post(message);
  } catch {
    post(plainContent(message));
  }
}

/** Throws if `value` cannot cross. */
export function checkCloneable(value: unknown): void {
  structuredClone(plainContent(value));
}
