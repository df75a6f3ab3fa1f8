import { emit, observe } from 'strux/core';

export function createSenders(names) {
  return names.map((name) => ({
    emitViewed: (value) => emit(name, 'viewed', value),
    onViewed: (hear) =>
      observe({ [name]: { viewed: true } }, (appState, source, diff) => hear(diff.viewed)),
  }));
}
