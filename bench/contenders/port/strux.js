/** From `publish` on the page to an `observe` handler in the worker's own runtime. */
import { observe, publish } from 'strux/core';
import { link } from 'strux/link';

export function sendOn(port) {
  link(port, { send: ['Source'] });
  return (patch) => publish('Source', patch);
}

export function receiveOn(port, onPatch) {
  observe({ Source: { count: true, list: true } }, (appState, source, diff) => onPatch(diff));
  link(port, { receive: ['Source'] });
}
