/** For the `freeze` option: makes code that changes another team's value throw at its own line. */

/** The objects that have been walked, so that a cycle ends and an unchanged part costs nothing. */
const walked = new WeakSet<object>();

function isPlain(value: object): boolean {
  // Vue's reactive proxies look like data, but their owner goes on writing through them.
  if (Reflect.get(value, '__v_raw')) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (Array.isArray(value) || prototype === null) return true;
  // React goes on writing to its refs and elements, though they look like data.
  const isReacts = '$$typeof' in value || Object.keys(value).join() === 'current';
  return prototype === Object.prototype && !isReacts;
}

/** Freezes one object, and returns its values. No getter is called. */
function freezeOne(object: object): unknown[] {
  const fields = Object.entries(Object.getOwnPropertyDescriptors(object)).filter(
    ([, field]) => 'value' in field,
  );
  // A reactive proxy hands out wrappers of its values, which it could no longer do once frozen.
  if (fields.some(([key, { value }]) => !Object.is(Reflect.get(object, key), value))) return [];
  Object.freeze(object);
  return fields.map(([, { value }]) => value as unknown);
}

export function freezeDeeply(root: unknown): void {
  // Recursion would overflow the stack on a long linked list.
  const pending = [root];
  while (pending.length) {
    const value = pending.pop();
    if (typeof value !== 'object' || !value || walked.has(value)) continue;
    walked.add(value);
    try {
      if (isPlain(value)) for (const child of freezeOne(value)) pending.push(child);
    } catch {
      // Some proxies, such as MobX's, refuse to be frozen.
    }
  }
}
