/** Strux, plus one number kept for each publish and join: the heap check has to notice this. */
import { createSources as createStruxSources } from './strux.js';

export function createSources(initialState) {
  const leak = [];
  return createStruxSources(initialState).map((source) => ({
    ...source,
    setCount(count) {
      leak.push(count);
      source.setCount(count);
    },
    observeCount(hear) {
      leak.push(0);
      return source.observeCount(hear);
    },
  }));
}
