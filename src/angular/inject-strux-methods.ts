import { checkMethods, hearEventsOfMount, MethodSet } from '../core/binding/index.js';
import { Owner, type InjectorOption, type MaybeSignal } from './owner.js';

/**
 * Gives methods to an observer's name until the injector is destroyed, for the `call` and `answer`
 * rules of `wire`. A method runs inside Angular's zone if there is one, and marks the view for check.
 *
 * @throws {TypeError} If the name, a method or an option is malformed.
 * @example
 * constructor() {
 *   injectStruxMethods('Cart', { add: (product) => this.add(product) });
 * }
 */
export function injectStruxMethods(
  name: MaybeSignal<string>,
  methods: object,
  options: InjectorOption = {},
): void {
  const caller = 'injectStruxMethods';
  const owner = new Owner(caller, options, injectStruxMethods);
  const member = new MethodSet(methods, (method, argument) =>
    owner.callUser(() => method(argument)),
  );
  owner.onEnd(() => member.disconnect());

  if (typeof name === 'function') {
    // Signals are first read when effects run, by when the component's children may have emitted.
    owner.ifActive(() => hearEventsOfMount(member));
  } else {
    checkMethods(caller, name, methods);
    // Catching up now would call a method before the rest of its class's fields exist.
    owner.ifActive(() => member.connect(name, 'waiting'));
  }
  owner.watch([name], (current) => {
    if (member.connect(checkMethods(caller, current, methods), 'settling'))
      queueMicrotask(() => owner.ifActive(() => member.settle()));
  });
}
