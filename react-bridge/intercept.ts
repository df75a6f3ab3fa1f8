/**
 * Stands between React and an instance's lifecycle methods, and changes as little as possible.
 * A prototype's method is looked up at each call, so a spy or a hot reload may replace that method.
 */

export type Method = (this: unknown, ...args: unknown[]) => unknown;

const INTERCEPTOR = Symbol('strux');

type Intercepted = Record<string, Method | undefined> & { [INTERCEPTOR]?: Interceptor };

/** The state of one instance. A subclass says which methods to intercept, and what to do around them. */
export abstract class Interceptor {
  /** The accessors for methods that an instance lacks. Sharing them keeps the instances fast in V8. */
  static readonly #accessors: Record<string, PropertyDescriptor> = {};

  readonly #instance: Intercepted;
  readonly #wrappers: Record<string, Method> = {};
  #isInside = false;

  constructor(instance: object) {
    this.#instance = Object.defineProperty(instance as Intercepted, INTERCEPTOR, { value: this });
  }

  static of(instance: object): Interceptor | undefined {
    return Object.hasOwn(instance, INTERCEPTOR)
      ? (instance as Intercepted)[INTERCEPTOR]
      : undefined;
  }

  static #accessorFor(name: string): PropertyDescriptor {
    return (Interceptor.#accessors[name] ??= {
      configurable: true,
      get(this: Intercepted) {
        const interceptor = this[INTERCEPTOR]!;
        const inherited = interceptor.#inherited(name);
        if (interceptor.#isInside || !(inherited || interceptor.needs(name))) return inherited;
        return (interceptor.#wrappers[name] ??= interceptor.#wrap(name, undefined));
      },
      set(this: Intercepted, value: unknown) {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true });
        this[INTERCEPTOR]!.install(name);
      },
    });
  }

  /** Runs in place of a method. To run the method itself, use `call`. */
  protected abstract around(name: string, method: Method | undefined, args: unknown[]): unknown;

  /** Whether React has to find this method although the instance has none. */
  protected abstract needs(name: string): boolean;

  protected has(name: string): boolean {
    this.#isInside = true;
    const method = this.#instance[name];
    this.#isInside = false;
    return typeof method === 'function';
  }

  /** Whether the wrapper of a method that the instance has is still in place. */
  protected isInstalled(name: string): boolean {
    return Object.getOwnPropertyDescriptor(this.#instance, name)?.value === this.#wrappers[name];
  }

  /** Intercepts a method, unless that is done. Returns false if the method is locked. */
  protected install(name: string): boolean {
    const instance = this.#instance;
    // Read first: a decorator's getter may answer by giving the instance a bound method.
    const isThere = this.has(name);
    const found = Object.getOwnPropertyDescriptor(instance, name);
    const accessor = Interceptor.#accessorFor(name);
    if (
      found &&
      (found.get ? found.get === accessor.get : found.value === this.#wrappers[name] && isThere)
    )
      return true;
    if (found && !found.configurable) return false;
    if (!isThere) {
      delete this.#wrappers[name];
      Object.defineProperty(instance, name, { ...accessor, enumerable: false });
      return true;
    }
    // Define a plain value, since spies wrap nothing else.
    const value = (this.#wrappers[name] = this.#wrap(name, found && instance[name]));
    Object.defineProperty(instance, name, { value, writable: true, configurable: true });
    return true;
  }

  /** Calls the instance's own method. What that method calls by hand is not intercepted. */
  protected call(method: Method, args: unknown[]): unknown {
    this.#isInside = true;
    try {
      return method.apply(this.#instance, args);
    } finally {
      this.#isInside = false;
    }
  }

  /** Like `call`, while the instance shows the method itself, which mobx-react checks. */
  protected callUncovered(name: string, method: Method, args: unknown[]): unknown {
    const instance = this.#instance;
    const wrapper = this.#wrappers[name];
    if (!this.isInstalled(name)) return this.call(method, args);
    instance[name] = method;
    try {
      return this.call(method, args);
    } finally {
      if (instance[name] === method) instance[name] = wrapper;
    }
  }

  #inherited(name: string): Method | undefined {
    return Reflect.get(Object.getPrototypeOf(this.#instance), name, this.#instance);
  }

  #wrap(name: string, own: Method | undefined): Method {
    const run = (receiver: unknown, args: unknown[]): unknown => {
      const method = own ?? this.#inherited(name);
      // A call with another receiver is not React's. The method may be an event's listener, for example.
      const isByHand = this.#isInside || (receiver !== this.#instance && receiver !== undefined);
      return isByHand
        ? method?.apply(receiver ?? this.#instance, args)
        : this.around(name, method, args);
    };
    return function (...args) {
      return run(this, args);
    };
  }
}
