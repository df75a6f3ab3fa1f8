import { useState } from 'react';
import { checkMethods, MethodSet } from '../src/core/binding/index.js';
import type { InputName, ObserverHint, SomeOf } from '../src/core/binding/index.js';
import type { MethodsOf } from '../src/core/index.js';
import { useInsertionEffect } from './needs-react-18.js';
import { useConnection } from './use-connection.js';

/**
 * Gives methods to an observer's name while the component is mounted, for the `call` and `answer` rules
 * of `wire`. The methods may be written inline: those of the latest commit are called.
 *
 * @throws {TypeError} While rendering, if the name or a method is malformed.
 * @example
 * useStruxMethods('Cart', {
 *   add: (product) => setCart(({ lines }) => ({ lines: [...lines, product] })),
 * });
 */
export function useStruxMethods<Name extends InputName>(
  name: Name | ObserverHint,
  methods: SomeOf<MethodsOf<Name>>,
): void {
  checkMethods('useStruxMethods', name, methods);
  const [member] = useState(() => new MethodSet(methods));
  // Insertion effects precede the layout effect in which the name's state hook joins. From then on,
  // a call must not be reported as missing its method.
  useInsertionEffect(() => {
    member.connect(name, 'paused');
    return () => member.disconnect();
  }, [member]);
  useConnection(member, {
    declare(beforeCall) {
      member.methods = methods;
      member.aroundMethod = (method, argument) => (beforeCall(), method(argument));
    },
    connect: () => member.connect(name, 'settling'),
    // A method that comes in a later render may have a request waiting for it.
    shape: JSON.stringify([name, Object.entries(methods).map(([key, method]) => !!method && key)]),
  });
}
