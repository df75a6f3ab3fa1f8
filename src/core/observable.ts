/**
 * Adds the method by which RxJS and its like find an observable. They look under
 * `Symbol.observable` if a polyfill was there when they loaded, and else under a string.
 */
export function withObservableKeys<Target extends object, Observable>(
  target: Target,
  getObservable: () => Observable,
): Target & { [Symbol.observable](): Observable } {
  return Object.assign(target, {
    '@@observable': getObservable,
    [Symbol.observable ?? '@@observable']: getObservable,
  }) as never;
}
