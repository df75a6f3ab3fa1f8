/**
 * Posts messages that hold users' values. No browser clones a proxy, such as Vue's or MobX's, so a
 * proxy of plain data is posted as a copy. A payload that may be unreadable follows a notice, which
 * tells the other end what it has missed.
 */
import { tagOf } from '../../core/util/checks.js';
import { FORMAT, VALUE_INDEX, type PayloadMessage, type Message, type Post } from './messages.js';

function copyEntries(from: object, to: object, copy: (value: unknown) => unknown): void {
  for (const [key, value] of Object.entries(from)) {
    // An assignment to `__proto__` would set the prototype.
    if (key === '__proto__')
      Object.defineProperty(to, key, { value: copy(value), enumerable: true });
    else (to as Record<string, unknown>)[key] = copy(value);
  }
}

/**
 * Copies the arrays, objects, maps and sets in a value, and keeps cycles and shared parts. A proxy
 * cannot be told from its target, so all of them are copied. Other kinds are left to the browser.
 */
function plainContent<Value>(root: Value): Value {
  const copies = new Map<unknown, unknown>();

  /** Call before copying `value`'s content, which may refer back to `value`. */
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

/** Posts a message that holds users' values. Throws if a value cannot be cloned. */
export function postContent(post: Post, message: Message): void {
  try {
    post(message);
  } catch {
    post(plainContent(message));
  }
}

/** Throws if `value` cannot be cloned, even without its proxies. */
export function checkCloneable(value: unknown): void {
  structuredClone(plainContent(value));
}

/** A payload of at most this many plain objects is never too deep for a browser to read. */
const MAX_PLAIN_OBJECTS = 500;

/**
 * What is left of `budget` after counting the objects in `value`. Negative if `value` holds any object
 * but plain ones and short arrays. This runs for every payload, and so allocates nothing.
 */
function countPlain(value: unknown, budget: number): number {
  if (typeof value !== 'object' || value === null) return budget;
  let left = budget - 1;
  if (Array.isArray(value) && value.length <= budget) {
    for (const item of value) if (left >= 0) left = countPlain(item, left);
    return left;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return -1;
  for (const key in value) {
    if (left >= 0) left = countPlain((value as Record<string, unknown>)[key], left);
  }
  return left;
}

/** Posts an event, a request or a reply. Throws if the payload or the reply cannot be cloned. */
export function postPayload(post: Post, message: PayloadMessage): void {
  const type = message[2];
  const index = VALUE_INDEX[type];
  // A little plain data needs no notice, since every end can read it.
  if (countPlain(message[index], MAX_PLAIN_OBJECTS) >= 0) return postContent(post, message);
  post(['strux', FORMAT, 'notice', type, message.slice(3, index)]);
  try {
    postContent(post, message);
  } catch (error) {
    // An empty notice cancels the first, which the other end would otherwise apply to the next message.
    post(['strux', FORMAT, 'notice', '', []]);
    throw error;
  }
}
