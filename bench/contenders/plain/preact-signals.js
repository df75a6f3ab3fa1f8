/** One signal for each key, and an effect for each observer. */
import { effect, signal } from '@preact/signals-core';

export function createSources(initialState) {
  return Object.values(initialState).map((slice) => {
    const count = signal(slice.count);
    const other = signal(slice.other);
    return {
      setCount: (value) => (count.value = value),
      setOther: (value) => (other.value = value),
      read: () => ({ count: count.value, other: other.value }),
      observeCount: (hear) => effect(() => hear(count.value)),
    };
  });
}
