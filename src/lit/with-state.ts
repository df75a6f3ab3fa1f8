import type { ReactiveElement } from 'lit';
import { isObject } from '../core/checks.js';
import { takeAsAttribute } from './state-attribute.js';

/** Adds a `state` that starts as `{}`. A field or a reactive property of that name hides it. */
export function withState(base: typeof ReactiveElement): typeof ReactiveElement {
  if ('state' in base.prototype) return base;
  // The class is anonymous, so that it takes the name of its base.
  return class extends base {
    #state: unknown = {};

    get state(): unknown {
      return #state in this ? this.#state : undefined;
    }

    set state(value: unknown) {
      if (!(#state in this)) {
        // The base constructor has a `state` of its own.
        Object.defineProperty(this, 'state', {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      } else if (!(isObject(this.#state) && takeAsAttribute(this, value))) {
        this.#state = value;
      }
    }
  };
}
