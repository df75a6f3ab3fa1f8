/** One store, with the middleware that lets a subscriber select a value. */
import { subscribeWithSelector } from 'zustand/middleware';
import { createStore } from 'zustand/vanilla';

export function createSources(initialState) {
  const store = createStore(subscribeWithSelector(() => initialState));
  return Object.keys(initialState).map((name) => ({
    setCount: (count) => store.setState((state) => ({ [name]: { ...state[name], count } })),
    setOther: (other) => store.setState((state) => ({ [name]: { ...state[name], other } })),
    read: () => store.getState()[name],
    observeCount: (hear) =>
      store.subscribe(
        (state) => state[name].count,
        (count) => hear(count),
      ),
  }));
}
