import { legacy_createStore as createStore, type Store, type UnknownAction } from 'redux';
import { checkFunction } from '../checks.js';
import { setOwn } from '../own.js';
import type { Slice, Slices } from '../protocol.js';
import { reportThrown } from '../report.js';
import { current } from './current.js';

const reduxStore = createStore((state: Slices = {}, action: UnknownAction) =>
  action.type === 'strux' ? (action.appState as Slices) : state,
);

/** Redux stops notifying at a subscriber that throws, so each one is isolated. */
export const store: Store<Slices> = {
  ...reduxStore,
  subscribe(subscriber) {
    checkFunction('A store subscriber', subscriber);
    return reduxStore.subscribe(() => {
      try {
        subscriber();
      } catch (error) {
        reportThrown(`A store subscriber for ${current.cause?.source ?? 'an action'}`, error);
      }
    });
  },
};

export function withSlice(appState: Slices, name: string, slice: Slice): Slices {
  // V8 clones a wide object some 50 times faster through `Object.assign` than through a spread.
  // Assignment would mistake `__proto__` for the prototype, and adding a key by assignment would
  // turn the copy into a dictionary, which has no fast clone.
  return Object.hasOwn(appState, name) && !Object.hasOwn(appState, '__proto__')
    ? setOwn(Object.assign({}, appState), name, slice)
    : { ...appState, [name]: slice };
}
