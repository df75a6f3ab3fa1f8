import { createJSONStorage, persist } from 'zustand/middleware';
import { createStore } from 'zustand/vanilla';

export function open(name) {
  const store = createStore(
    persist(() => ({}), {
      name,
      storage: createJSONStorage(() => localStorage),
      partialize: ({ count, lines }) => ({ count, lines }),
    }),
  );
  return { set: (patch) => store.setState(patch), read: store.getState, close() {} };
}
