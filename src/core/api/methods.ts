import { checkMethods, MethodSet } from '../page/method-set.js';
import { declare } from './declaration.js';
import type { ObserveOptions } from './types.js';

/**
 * Gives methods to an observer's name from plain code, for the `call` and `answer` rules of `wire`.
 * If a request is waiting, or a rule catches up, a method may be called before this returns.
 *
 * @returns A function that takes the methods back.
 * @throws {TypeError} If the name, a method or an option is malformed. Nothing then applies.
 * @example
 * const stop = exposeMethods('Cart', { add: (product) => lines.push(product) });
 */
export function exposeMethods(
  name: string,
  methods: object,
  options: Pick<ObserveOptions, 'signal' | 'id'> = {},
): () => void {
  checkMethods('exposeMethods', name, methods);
  const member = new MethodSet(methods);
  return declare(name, options, {
    start(stop) {
      member.endSubscription = stop;
      member.connect(name, 'ready');
    },
    end: () => member.disconnect(),
  });
}
