/** The far end of port.js. It reports its tally on hearing the value that it was told is the last. */
import { hear, takeTally } from './tally.js';

export function prepare(contender) {
  let last;
  let items = 0;

  function onPatch({ count, list }) {
    hear(count);
    if (list) items += list.length;
    if (count !== last) return;
    self.postMessage({ ...takeTally(), items });
    items = 0;
  }

  self.onmessage = ({ data }) => {
    if (data.port) contender.receiveOn(data.port, onPatch);
    last = data.last;
    self.postMessage('ready');
  };
}
