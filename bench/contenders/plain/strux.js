import { observe, publish, store } from 'strux/core';

export function createSources(initialState) {
  return Object.keys(initialState).map((name) => {
    publish(name, initialState[name]);
    return {
      setCount: (count) => publish(name, { count }),
      setOther: (other) => publish(name, { other }),
      read: () => store.getState()[name],
      observeCount: (hear) =>
        observe({ [name]: { count: true } }, (appState, source, diff) => hear(diff.count)),
    };
  });
}
