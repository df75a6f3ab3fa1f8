/** The patch alone, with no envelope and no store at either end. */

export function sendOn(port) {
  return (patch) => port.postMessage(patch);
}

export function receiveOn(port, onPatch) {
  port.onmessage = ({ data }) => onPatch(data);
}
