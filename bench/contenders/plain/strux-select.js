/** A subscriber gets one value and no `appState`, as the peers' do. */
import { publish, select } from 'strux/core';

export function createSources(initialState) {
  return Object.keys(initialState).map((name) => {
    publish(name, initialState[name]);
    return {
      setCount: (count) => publish(name, { count }),
      setOther: (other) => publish(name, { other }),
      read: () => ({ count: select(name, 'count').get(), other: select(name, 'other').get() }),
      observeCount: (hear) => select(name, 'count').subscribe((count) => hear(count)),
    };
  });
}
