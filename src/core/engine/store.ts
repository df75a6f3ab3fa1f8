/**
 * The Redux store, with writes that nobody is waiting for held back. A page of components that all
 * set their state in one frame then costs one copy of the root and one dispatch, not one each.
 */
import { legacy_createStore as createStore, type Store, type UnknownAction } from 'redux';
import { checkFunction } from '../checks.js';
import { setOwn } from '../own.js';
import type { Slice, Slices } from '../protocol.js';
import { reportThrown } from '../report.js';
import { current } from './current.js';

const OBSERVABLE = Symbol.observable || '@@observable';

const reduxStore = createStore((state: Slices = {}, action: UnknownAction) =>
  action.type === 'strux' ? (action.appState as Slices) : state,
);

/** The next state. It may be changed in place, because nobody has seen it yet. */
let draft: Record<string, Slice> | undefined;

/** Set by the first subscription, after which no write is held back. */
export let isSubscribed = false;

/** The latest state, for reading only: it may be the draft. */
export function peek(): Slices {
  return draft ?? reduxStore.getState();
}

export function write(name: string, slice: Slice): void {
  const appState = peek();
  // V8 clones a wide object some 50 times faster through `Object.assign` than through a spread.
  // Assignment would mistake `__proto__` for the prototype, and adding a key by assignment would
  // turn the copy into a dictionary, which has no fast clone.
  draft =
    Object.hasOwn(appState, name) && (draft || !Object.hasOwn(appState, '__proto__'))
      ? setOwn(draft ?? Object.assign({}, appState), name, slice)
      : { ...appState, [name]: slice };
}

/** Hands the draft to Redux, if there is one, and returns the state. */
export function flush(): Slices {
  const appState = draft;
  draft = undefined;
  if (appState) reduxStore.dispatch({ type: 'strux', appState });
  return reduxStore.getState();
}

/** Redux stops notifying at a subscriber that throws, so each one is isolated. */
function subscribe(subscriber: () => void): () => void {
  checkFunction('A subscriber', subscriber);
  flush();
  isSubscribed = true;
  return reduxStore.subscribe(() => {
    try {
      // A subscriber may be what keeps the loop going.
      if (!current.cause?.stopped) subscriber();
    } catch (error) {
      reportThrown(`A subscriber for ${current.cause?.source ?? 'an action'}`, error);
    }
  });
}

export const store: Store<Slices> = {
  ...reduxStore,
  getState: flush,
  subscribe,
  // Redux's observable subscribes behind the function above, which has to hear of it.
  [OBSERVABLE]: () => {
    subscribe(flush);
    return reduxStore[OBSERVABLE as typeof Symbol.observable]();
  },
};
