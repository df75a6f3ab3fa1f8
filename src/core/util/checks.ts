/** Checks of users' input. Each throws a `TypeError` that says what arrived and what is accepted. */

export function tagOf(value: unknown): string {
  return {}.toString.call(value);
}

/** False for arrays, maps, promises and the like, whose entries a spread would lose. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return tagOf(value) === '[object Object]';
}

export function isFunction(value: unknown): value is (...args: never[]) => unknown {
  return typeof value === 'function';
}

/** A short rendering of any value, which runs none of the value's own conversions. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  return Object(value) === value ? tagOf(value) : String(value);
}

export function reject(subject: string, accepted: string, value: unknown): never {
  const arrived = Array.isArray(value) ? `[${value.map(describe).join()}]` : describe(value);
  throw new TypeError(`[strux] ${subject} must be ${accepted}, but got ${arrived}.`);
}

export function checkName(subject: string, value: unknown): string {
  return typeof value === 'string' && value ? value : reject(subject, 'a non-empty string', value);
}

export function checkOptionalName(subject: string, value: unknown): string | undefined {
  return value === undefined ? undefined : checkName(subject, value);
}

export function checkObject(subject: string, value: unknown): Record<string, unknown> {
  return isObject(value) ? value : reject(subject, 'an object', value);
}

export function checkFunction(subject: string, value: unknown): void {
  if (typeof value !== 'function') reject(subject, 'a function', value);
}

export function checkFlag(subject: string, value: unknown = false): boolean {
  return typeof value === 'boolean' ? value : reject(subject, 'a boolean', value);
}

export function checkNames(subject: string, value: unknown): string[] {
  return Array.isArray(value)
    ? value.map((item) => checkName(`${subject} item`, item))
    : reject(subject, 'an array', value);
}

/** The keys of an object in which each key is a name. `subject` is only called for an error. */
export function namesIn(value: unknown, subject: () => string): string[] {
  const names = Object.keys(isObject(value) ? value : checkObject(subject(), value));
  if (names.includes('')) checkName(`${subject()}: a name`, '');
  return names;
}

/** Checks the handler and the options of `observe`, or of a hook that `caller` names. */
export function checkObserver(caller: string, handler: unknown, options: unknown): void {
  const { name } = checkObject(`${caller}'s options`, options);
  checkFunction(`${(typeof name === 'string' && name) || caller}'s handler`, handler);
}

/** Checks a `setState` call. For an updater, pass what the updater has returned, or `null`. */
export function checkSetState(name: string, patch: unknown, callback?: unknown): void {
  if (patch != null && !isObject(patch)) {
    reject(`${name}'s setState patch`, 'an object, a function or null', patch);
  }
  if (callback != null) checkFunction(`${name}'s setState callback`, callback);
}

export function checkSignal(subject: string, value: unknown): AbortSignal | undefined {
  // The tag, unlike `instanceof`, also recognises a signal from another frame.
  return value === undefined || tagOf(value) === '[object AbortSignal]'
    ? (value as AbortSignal | undefined)
    : reject(subject, 'an AbortSignal', value);
}
