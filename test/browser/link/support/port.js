/** A link whose other end is the test itself, speaking the documented format. */
import { link } from 'strux/link';
import { afterTest } from '../../support/page.js';

export function linkToTest(options) {
  const { port1: port, port2: otherPort } = new MessageChannel();
  const posted = [];
  let onEcho;
  otherPort.onmessage = ({ data }) => (data === 'echo' ? onEcho() : posted.push(data));
  port.addEventListener('message', ({ data }) => data === 'echo' && port.postMessage(data));
  const unlink = link(port, options);
  afterTest(() => {
    unlink();
    port.close();
  });

  /** Posts the messages, and returns what the link has posted since the last call. */
  async function exchange(...messages) {
    for (const message of [...messages, 'echo']) otherPort.postMessage(message);
    await new Promise((resolve) => (onEcho = resolve));
    return posted.splice(0);
  }
  return { port, unlink, exchange };
}

export function message(...parts) {
  return ['strux', 1, ...parts];
}

export function stateMessages(name, slice) {
  return [
    message('state', name, Object.keys(slice)),
    ...Object.entries(slice).map(([key, value]) => message('value', name, key, [value])),
  ];
}
