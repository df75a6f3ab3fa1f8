import { emit, exposeMethods, wire } from 'strux/core';

export function createSenders(names) {
  return names.map((name) => {
    const observer = `ObserverOf${name}`;
    wire({ [observer]: { [name]: { viewed: { call: 'note' } } } });
    return {
      emitViewed: (value) => emit(name, 'viewed', value),
      onViewed: (hear) => exposeMethods(observer, { note: (value) => hear(value) }),
    };
  });
}
