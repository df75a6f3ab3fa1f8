/**
 * Makes the constructors that component.ts types and documents. They are functions, like React's
 * own, because a subclass that was compiled to ES5 calls its base without `new`.
 */
import type { Component as ReactComponent } from 'react';
import {
  checkSetState,
  createError,
  declareClassRules,
  report,
} from '../src/core/binding/index.js';
import type { ComponentClass } from '../src/core/binding/index.js';
import { ClassBinding, type BoundComponent } from './class-binding.js';
import type { Patch, Updater } from './class-update.js';
import { Lifecycle } from './lifecycle.js';
import { checkReactVersion } from './needs-react-18.js';

const BINDING = Symbol('strux');
/** Marks the prototypes that are made here. */
const BRAND = Symbol('strux');

type Instance = BoundComponent & Record<symbol, unknown>;

/** The binding is made on demand, since React also runs a class that never calls its base. */
function bindingOf(instance: Instance): ClassBinding {
  const found = instance[BINDING] as ClassBinding | undefined;
  // After `Badge.prototype = new Component()`, the binding that is found belongs to the prototype.
  if (found && (found.instance === instance || Object.hasOwn(instance, BINDING))) return found;
  const binding = new ClassBinding(instance, Lifecycle.mountLate);
  Object.defineProperty(instance, BINDING, { value: binding });
  return binding;
}

function setState(this: Instance, given: Patch | Updater, callback?: () => void): void {
  const binding = bindingOf(this);
  // React merges any kind of object.
  checkSetState(binding.state.name, Object(given) === given ? null : given, callback);
  binding.setState(given, callback);
}

/** What a higher-order component leaves, once it has copied the statics of a class. */
interface Wrapper {
  readonly prototype?: Partial<Instance>;
  readonly WrappedComponent?: Wrapper;
}

function takesStateWhen(this: Wrapper, rules: unknown, options?: unknown): () => void {
  // oxlint-disable-next-line typescript/no-this-alias -- The loop walks from here to the class.
  let type: Wrapper | undefined = this;
  while (type && !type.prototype?.[BRAND]) type = type.WrappedComponent;
  if (type) return declareClassRules(type as ComponentClass, rules, options);
  report(
    createError(
      'takesStateWhen was called on a wrapper that has no WrappedComponent, so its rules reach nobody. Call it on the class itself, or use wire.',
    ),
  );
  return () => {};
}

/** True while React's constructor runs, which assigns the two fields below too. */
let isConstructingBase = false;

/**
 * Lifecycle methods may be arrow fields, which do not exist yet while the base constructs. React
 * assigns `updater` and `refs` after all constructors and before it looks for those methods. That
 * order is undocumented, so tests pin it. Either one is enough, should a subclass hide the other.
 */
function interceptingField(): PropertyDescriptor {
  const slot = Symbol();
  return {
    configurable: true,
    get(this: Instance) {
      return this[slot];
    },
    set(this: Instance, value: unknown) {
      this[slot] = value;
      if (!isConstructingBase) Lifecycle.intercept(bindingOf(this));
    },
  };
}

/**
 * `create-react-class` copies the enumerable members of a prototype, and never calls its constructor.
 * Such a copy gets a `componentWillMount` that stands in for the fields above. A subclass gets none.
 */
function willMountForCopies(): PropertyDescriptor {
  function componentWillMount(this: Instance): void {
    Lifecycle.intercept(bindingOf(this));
  }
  // Without this mark, React warns that the method is deprecated.
  Object.assign(componentWillMount, { __suppressDeprecationWarning: true });
  return {
    configurable: true,
    enumerable: true,
    get(this: Instance) {
      return Object.hasOwn(this, BRAND) ? componentWillMount : undefined;
    },
    set(this: Instance, value: unknown) {
      Object.defineProperty(this, 'componentWillMount', { ...method(value), enumerable: true });
    },
  };
}

function method(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true };
}

/**
 * @param base The class of React's that instances extend.
 * @param parent An earlier result of this function. Instances count as instances of `parent` too, and
 * the new constructor inherits its statics and rules.
 */
export function extendComponent(name: string, base: object, parent?: object): object {
  checkReactVersion();
  function Constructor(this: Instance, ...args: unknown[]): void {
    isConstructingBase = true;
    try {
      Reflect.apply(base as () => void, this, args);
    } finally {
      isConstructingBase = false;
    }
    bindingOf(this);
  }
  function hasInstance(this: unknown, value: Instance | null | undefined): boolean {
    if (this === Constructor) return !!value?.[BRAND];
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }

  const inherited = (base as typeof ReactComponent).prototype;
  Constructor.prototype = Object.create(inherited, {
    // Repeated here, since only a prototype's own members are copied.
    ...Object.getOwnPropertyDescriptors(inherited),
    constructor: method(Constructor),
    setState: { ...method(setState), enumerable: true },
    componentWillMount: willMountForCopies(),
    updater: interceptingField(),
    refs: interceptingField(),
    [BRAND]: { value: true },
  });
  Object.setPrototypeOf(Constructor, parent ?? base);
  Object.defineProperty(Constructor, 'name', { value: name });
  if (parent) return Constructor;
  return Object.defineProperties(Constructor, {
    takesStateWhen: method(takesStateWhen),
    // One chain of prototypes cannot lead through both this class and React's `PureComponent`.
    [Symbol.hasInstance]: method(hasInstance),
  });
}
