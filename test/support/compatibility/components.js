/** What a copy offers to the tests of components: the core, and each kind made with this copy. */
import { createElement, createRef, useEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { StruxElement } from 'strux';
import { Component, useStruxState, useStruxValue, useTakesState } from 'strux/react-bridge';

export * from './core.js';
export { StruxElement };

class Blank extends Component {
  render() {
    return null;
  }
}

function render(type, props) {
  const container = document.createElement('div');
  const root = createRoot(container);
  flushSync(() => root.render(createElement(type, props)));
  return { container, remove: () => root.unmount() };
}

/** Defines an element class, and returns an instance that has had its first update. */
export async function attach(type) {
  customElements.define(`x-${crypto.randomUUID()}`, type);
  const element = document.body.appendChild(new type());
  await element.updateComplete;
  return element;
}

function handleOf(setState, read, remove) {
  return { setState: (patch) => new Promise((resolve) => setState(patch, resolve)), read, remove };
}

function extend(base, options) {
  const { name, state = {}, shared, rules = {}, catchUp, handler, replies, methods } = options;
  const type = class extends base {
    static struxName = name;
    static struxShared = shared;
    state = state;
    componentTakesState(...delivery) {
      const reply = handler?.(...delivery, this.setState.bind(this));
      return replies ? reply : undefined;
    }
  };
  Object.assign(type.prototype, methods);
  type.takesStateWhen(rules, { catchUp });
  return type;
}

/**
 * Mounts a component of each kind from `{ name, state, shared, rules, catchUp, handler }`, and
 * gives its `setState`, which resolves after the publish, `read`, which returns its state, and
 * `remove`. The handler's fourth argument sets the component's state. An element or a class
 * returns what the handler returns only with `replies: true`, and can be given `methods`.
 */
export const mount = {
  async element(options) {
    const element = await attach(extend(StruxElement, options));
    const read = () => element.state;
    return { element, ...handleOf(element.setState.bind(element), read, () => element.remove()) };
  },

  async class(options) {
    const ref = createRef();
    const { remove } = render(extend(Blank, options), { ref });
    return handleOf(ref.current.setState.bind(ref.current), () => ref.current.state, remove);
  },

  async hook({ name, state = {}, shared, rules = {}, catchUp, handler }) {
    let rendered, setState;
    const { remove } = render(function Hooks() {
      [rendered, setState] = useStruxState(name, state, { shared });
      useTakesState(rules, (...delivery) => handler?.(...delivery, setState), { name, catchUp });
      return null;
    });
    return handleOf(setState, () => rendered, remove);
  },
};

/** Mounts a `useStruxValue` whose component calls `effect` with each value, from `useEffect`. */
export function mountEffect(source, key, effect) {
  render(function Effect() {
    const value = useStruxValue(source, key);
    useEffect(() => void effect(value), [value]);
    return null;
  });
}

/** Mounts a `useStruxValue`, and returns a function that reads what it shows. */
export function showValue(source, key) {
  const { container } = render(function Value() {
    return useStruxValue(source, key) ?? 'blank';
  });
  return () => {
    flushSync(() => {});
    return container.textContent;
  };
}
