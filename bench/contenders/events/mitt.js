/** One emitter for the page, as Strux is. Each event's type is put together once, and not timed. */
import mitt from 'mitt';

export function createSenders(names) {
  const emitter = mitt();
  return names.map((name) => {
    const type = `${name}:viewed`;
    return {
      emitViewed: (value) => emitter.emit(type, value),
      onViewed: (hear) => emitter.on(type, (value) => hear(value)),
    };
  });
}
