/**
 * One store, whose subscribers each select a value and compare it with the last. Redux's docs
 * prefer Redux Toolkit, but its Immer and middleware would only add to Redux's time here.
 */
import { legacy_createStore as createStore } from 'redux';

export function createSources(initialState) {
  const store = createStore((state = initialState, { type, name, patch }) =>
    type === 'source/changed' ? { ...state, [name]: { ...state[name], ...patch } } : state,
  );
  return Object.keys(initialState).map((name) => ({
    setCount: (count) => store.dispatch({ type: 'source/changed', name, patch: { count } }),
    setOther: (other) => store.dispatch({ type: 'source/changed', name, patch: { other } }),
    read: () => store.getState()[name],
    observeCount(hear) {
      let seen = store.getState()[name].count;
      return store.subscribe(() => {
        const { count } = store.getState()[name];
        if (count === seen) return;
        seen = count;
        hear(count);
      });
    },
  }));
}
