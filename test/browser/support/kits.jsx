/** The two frameworks behind one interface, so that one suite can run for every pair. */
import { StruxElement } from 'strux';
import { Component } from 'strux/react-bridge';
import { connect } from './lit.js';
import { mount } from './react.jsx';

function kit(label, Base, place) {
  return {
    label,
    /** A class whose instances record their deliveries in `heard`, as `[source, diff]`. */
    define(name, { state, takes, ...statics } = {}) {
      class Type extends Base {
        static struxName = name;
        heard = [];
        constructor(props) {
          super(props);
          if (state) this.state = { ...state };
        }
        componentTakesState(...args) {
          this.heard.push(args.slice(1));
          takes?.apply(this, args);
        }
        /** Resolves when the change has been published. */
        set(update) {
          return new Promise((resolve) => this.setState(update, resolve));
        }
        render() {
          return null;
        }
      }
      return Object.assign(Type, statics);
    },
    /** Resolves to a live instance, which has a method `leave`. */
    place,
  };
}

export const lit = kit('Lit', StruxElement, async (Type, name) => {
  const element = await connect(Type, name && { 'strux-name': name });
  return Object.assign(element, { leave: () => element.remove() });
});

export const react = kit('React', Component, async (Type, struxName) => {
  const { instance, unmount } = mount(Type, { struxName });
  return Object.assign(instance, { leave: unmount });
});

export const kits = [lit, react];
export const pairs = kits.flatMap((source) => kits.map((observer) => [source, observer]));
