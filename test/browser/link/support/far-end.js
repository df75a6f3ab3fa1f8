/** Runs in a worker or a frame, and calls the functions that the test posts to it. */
import { createEnd } from './end.js';

const target = globalThis.parent ?? self;
const targetOptions = globalThis.parent ? { origin: self.origin } : {};
const errors = [];
const start = () => createEnd(target, targetOptions, () => errors.splice(0));
let end = start();

globalThis.reportError = (error) => errors.push(error);

addEventListener('message', ({ data }) => {
  if (!data?.call) return;
  try {
    // oxlint-disable-next-line no-eval -- A function can only be posted as text.
    const result = (0, eval)(data.call)(end, ...data.args);
    if (data.isLast) end = start();
    target.postMessage({ answers: data.id, result });
  } catch (error) {
    target.postMessage({ answers: data.id, error: String(error) });
  }
});
target.postMessage({ answers: 'start' });
