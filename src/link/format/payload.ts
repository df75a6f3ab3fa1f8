/** Posts an event, a request or a reply, so that the other end knows what it was if it cannot read it. */
import { postContent } from './cloning.js';
import { FORMAT, VALUE_INDEX, type Carrier, type Post } from './messages.js';

/** So few objects cannot be nested more deeply than any browser reads. */
const MAX_PLAIN_OBJECTS = 500;

/**
 * What is left of `budget` after counting the objects in `value`. It is below 0 at once for any but
 * a plain object or a short array. Most payloads end here, so it allocates nothing.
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

/** @throws If the message's value cannot be cloned. */
export function postPayload(post: Post, message: Carrier): void {
  const type = message[2];
  const index = VALUE_INDEX[type];
  // Every end can rebuild a little plain data.
  if (countPlain(message[index], MAX_PLAIN_OBJECTS) >= 0) return postContent(post, message);
  post(['strux', FORMAT, 'notice', type, message.slice(3, index)]);
  try {
    postContent(post, message);
  } catch (error) {
    // Or the notice would be taken to be about the next message.
    post(['strux', FORMAT, 'notice', '', []]);
    throw error;
  }
}
