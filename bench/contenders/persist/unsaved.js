/** The same changes with no `persist`, and one observer of the keys that it would save. */
import { observe, publish, store } from 'strux/core';

export function open(name) {
  observe({ [name]: { count: true, lines: true } }, () => {});
  return { set: (patch) => publish(name, patch), read: () => store.getState()[name] };
}
