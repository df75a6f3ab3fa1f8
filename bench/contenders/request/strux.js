/** From `request` on the page, with its default timeout, to an `answer` rule in the worker and back. */
import { observe, request } from 'strux/core';
import { link } from 'strux/link';

export function askOn(port) {
  link(port, { send: ['Catalogue'], requests: ['Catalogue'] });
  return (product) => request('Catalogue', 'add', product);
}

export function answerOn(port, add) {
  observe({ Catalogue: { add: { answer: true } } }, (appState, source, diff) => add(diff.add));
  link(port, { receive: ['Catalogue'], requests: ['Catalogue'] });
}
