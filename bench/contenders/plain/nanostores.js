/** One `map` for each source. */
import { listenKeys, map } from 'nanostores';

export function createSources(initialState) {
  return Object.values(initialState).map((slice) => {
    const $source = map(slice);
    return {
      setCount: (count) => $source.setKey('count', count),
      setOther: (other) => $source.setKey('other', other),
      read: () => $source.get(),
      observeCount: (hear) => listenKeys($source, ['count'], (state) => hear(state.count)),
    };
  });
}
