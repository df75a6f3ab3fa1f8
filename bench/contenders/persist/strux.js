import { forget, publish, store } from 'strux/core';
import { persist } from 'strux/persist';

export function open(name) {
  const stop = persist(name, { keys: ['count', 'lines'] });
  return {
    set: (patch) => publish(name, patch),
    read: () => store.getState()[name],
    close() {
      stop();
      forget(name);
    },
  };
}
