/** A call of an exposed object's method. Its proxy is made once, which spares Comlink one a call. */
import { expose, wrap } from 'comlink';

export function askOn(port) {
  const { add } = wrap(port);
  return (product) => add(product);
}

export function answerOn(port, add) {
  expose({ add }, port);
}
