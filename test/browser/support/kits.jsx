/** Every binding behind one interface, so that one suite can run for every pair. */
import { StrictMode } from 'react';
import { StruxElement } from 'strux';
import { Component, useStruxMethods, useStruxState, useTakesState } from 'strux/react-bridge';
import { extraKits } from './extra-kits.js';
import { defineHooks } from './hooks.js';
import { connect } from './lit.js';
import { container } from './page.js';
import { hiders, mount, render } from './react.jsx';
import { vue } from './vue.js';

const asItIs = (element) => element;

function kit(label, Base, place) {
  return {
    label,
    /** A class whose instances record their deliveries in `heard`, as `[source, diff]`. */
    define(name, { state, takes, methods, ...statics } = {}) {
      class Type extends Base {
        static struxName = name;
        heard = [];
        constructor(props) {
          super(props);
          if (state) this.state = { ...state };
        }
        componentTakesState(...args) {
          this.heard.push(args.slice(1));
          return takes?.apply(this, args);
        }
        /** Resolves when the change has been published. */
        set(update) {
          return new Promise((resolve) => this.setState(update, resolve));
        }
        render() {
          return null;
        }
      }
      Object.assign(Type.prototype, methods);
      return Object.assign(Type, statics);
    },
    /** Resolves to a live instance, which has the methods `leave` and `rename`. */
    place,
  };
}

export const lit = kit('Lit', StruxElement, async (Type, name) => {
  const element = await connect(Type, name && { 'strux-name': name });
  return Object.assign(element, {
    leave: () => element.remove(),
    rename: (next) => element.setAttribute('strux-name', next),
  });
});

export const react = kit('React', Component, async (Type, struxName, wrap = asItIs) => {
  const { instance, rerender, unmount } = mount(Type, { struxName }, wrap);
  return Object.assign(instance, {
    leave: unmount,
    rename: (next) => rerender(wrap(<Type struxName={next} />)),
  });
});

/** A function component with the same interface. */
export const hooks = {
  label: 'hooks',
  define: defineHooks,
  async place({ name, state = {}, takes, methodsOf, options }, ownName, wrap = asItIs) {
    const instance = { heard: [] };
    instance.set = (update) => new Promise((resolve) => instance.setState(update, resolve));
    function Hooks({ struxName = name }) {
      [instance.state, instance.setState] = useStruxState(struxName, state, options);
      const handler = (...args) => (
        instance.heard.push(args.slice(1)),
        takes?.apply(instance, args)
      );
      useTakesState({}, handler, { name: struxName });
      if (methodsOf) useStruxMethods(struxName, methodsOf(instance));
      return null;
    }
    const { rerender, unmount } = render(wrap(<Hooks struxName={ownName} />));
    const rename = (next) => rerender(wrap(<Hooks struxName={next} />));
    return Object.assign(instance, { leave: unmount, rename });
  },
};

/** The bindings whose state is written at once, and which have no `setState` of their own. */
export const liveKits = [vue, ...extraKits];
/** The bindings that have classes. */
export const kits = [lit, react];
export const allKits = [...kits, hooks, ...liveKits];
export const pairs = allKits.flatMap((source) => allKits.map((observer) => [source, observer]));

/** `it`, for a test that needs `hide` and `show`. */
export const itIfAway = (kit) => (kit.isNeverAway ? () => {} : it);

function hideable(base, label, wrap) {
  async function place(Type, name) {
    const { hide, show, ...hider } = hiders.Suspense();
    const instance = await base.place(Type, name, (element) => wrap(hider.wrap(element)));
    return Object.assign(instance, { hide, show });
  }
  return { ...base, label, place };
}

/** Every kind of instance, also under StrictMode. Most can go away with `hide`, and `show` again. */
export const everyKit = [
  {
    ...lit,
    async place(Type, name) {
      const element = await lit.place(Type, name);
      return Object.assign(element, {
        hide: element.leave,
        show: () => container().append(element),
      });
    },
  },
  ...[react, hooks].flatMap((base) => [
    hideable(base, base.label, asItIs),
    hideable(base, `${base.label} under StrictMode`, (element) => (
      <StrictMode>{element}</StrictMode>
    )),
  ]),
  ...liveKits,
];
