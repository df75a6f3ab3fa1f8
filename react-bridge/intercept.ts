/**
 * Stands between React and an instance's lifecycle methods, and changes as little as it can. The
 * method is looked up at each call, so a spy or a hot reload may replace it. While one runs, the
 * instance shows its methods as they are, which mobx-react checks.
 */

export type Method = (this: unknown, ...args: unknown[]) => unknown;

const INTERCEPTOR = Symbol('strux');

type Intercepted = Record<string, Method | undefined> & { [INTERCEPTOR]?: Interceptor };

/** The state of one instance. A subclass says which methods to intercept, and what to do around them. */
export abstract class Interceptor {
  readonly #instance: Intercepted;
  /** The methods that were, or have since been, assigned to the instance itself. */
  #own: Record<string, Method | undefined> | undefined;
  #isInside = false;

  constructor(instance: object) {
    this.#instance = Object.defineProperty(instance as Intercepted, INTERCEPTOR, { value: this });
  }

  static of(instance: object): Interceptor | undefined {
    return (instance as Intercepted)[INTERCEPTOR];
  }

  /** One accessor for all instances, which lets engines keep them in their fast form. */
  static accessor<Self extends Interceptor>(
    name: string,
    around: (interceptor: Self, method: Method | undefined, args: unknown[]) => unknown,
  ): PropertyDescriptor {
    function wrap(method: Method | undefined): Method {
      return function (...args) {
        // It may have been taken off the instance, or be called by a spy that wraps it.
        const interceptor = (this as Intercepted | undefined)?.[INTERCEPTOR];
        if (!interceptor || interceptor.#isInside) return method?.apply(this, args);
        return around(interceptor as Self, method, args);
      };
    }
    const forNoMethod = wrap(undefined);
    const wrappers = new WeakMap<Method, Method>();

    return {
      configurable: true,
      get(this: Intercepted) {
        const interceptor = this[INTERCEPTOR]!;
        const method = interceptor.#own?.[name] ?? Object.getPrototypeOf(this)[name];
        if (interceptor.#isInside) return method;
        if (typeof method !== 'function') return interceptor.needs(name) ? forNoMethod : method;
        let wrapper = wrappers.get(method);
        if (!wrapper) wrappers.set(method, (wrapper = wrap(method)));
        return wrapper;
      },
      set(this: Intercepted, method: Method | undefined) {
        (this[INTERCEPTOR]!.#own ??= {})[name] = method;
      },
    };
  }

  /** Whether React has to find this method although the instance has none. */
  protected abstract needs(name: string): boolean;

  protected has(name: string): boolean {
    this.#isInside = true;
    const method = this.#instance[name];
    this.#isInside = false;
    return typeof method === 'function';
  }

  /** Puts an accessor on the instance, unless it is there. Returns false if the method is locked. */
  protected install(name: string, accessor: PropertyDescriptor): boolean {
    const found = Object.getOwnPropertyDescriptor(this.#instance, name);
    if (found?.get === accessor.get) return true;
    if (found && !found.configurable) return false;
    if (found) (this.#own ??= {})[name] = this.#instance[name];
    Object.defineProperty(this.#instance, name, accessor);
    return true;
  }

  /** Calls the instance's own method. */
  protected call(method: Method, args: unknown[]): unknown {
    this.#isInside = true;
    try {
      return method.apply(this.#instance, args);
    } finally {
      this.#isInside = false;
    }
  }
}
