import type { ReactiveElement } from 'lit';
import { isObject } from '../core/binding/index.js';
import { takeAsAttribute } from './state-attribute.js';

/** A symbol and no private field, since a base's constructor may set `state` before there is one. */
const STATE = Symbol('state');

/** Adds a `state` that starts as `{}`. A field or a reactive property of that name hides it. */
export function withState(base: typeof ReactiveElement): typeof ReactiveElement {
  if ('state' in base.prototype) return base;
  // The class is anonymous, so that it takes the name of its base.
  return class extends base {
    declare [STATE]?: unknown;
    /** A server's elements have no `matches`. */
    readonly #wasUpgraded = this.matches?.(':defined') === false;

    constructor(...args: []) {
      super(...args);
      if (!(STATE in this)) this[STATE] = {};
    }

    get state(): unknown {
      return this[STATE];
    }

    set state(value: unknown) {
      // Keep the early return. webpack 5.114 minifies the negated condition into a syntax error.
      const isOurs = #wasUpgraded in this && isObject(this[STATE]);
      if (isOurs && takeAsAttribute(this, value, this.#wasUpgraded)) return;
      this[STATE] = value;
    }
  };
}
