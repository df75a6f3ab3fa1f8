/** Several ends in one thread, each with a store of its own. The test moves their messages and time. */
import { bundle } from './bundle.js';

const code = await bundle("export * from 'strux/core'; export { link } from 'strux/link';", {
  format: 'iife',
  globalName: 'strux',
});
// oxlint-disable-next-line no-implied-eval -- A copy finds its runtime on the global that it is given.
const load = new Function('globalThis', 'setTimeout', 'clearTimeout', `${code}; return strux;`);

function createPort(outbox) {
  const listeners = new Set();
  return {
    listeners,
    start() {},
    postMessage: (data) => outbox.push(structuredClone(data)),
    addEventListener: (type, listener) => type === 'message' && listeners.add(listener),
    removeEventListener: (type, listener) => listeners.delete(listener),
  };
}

export function createNetwork() {
  const timers = new Set();
  const errors = [];
  const lanes = [];

  function addEnd() {
    const global = { reportError: (error) => errors.push(error.message) };
    const strux = load(
      global,
      (fire) => (timers.add(fire), fire),
      (fire) => timers.delete(fire),
    );
    return { ...strux, runtime: global[Symbol.for('strux')] };
  }

  function addChannel() {
    const outboxes = [[], []];
    const ports = outboxes.map(createPort);
    lanes.push({ messages: outboxes[0], to: ports[1] }, { messages: outboxes[1], to: ports[0] });
    return ports;
  }

  /** Delivers the oldest message of one direction of one channel. False if there is none anywhere. */
  function deliver(choice = 0) {
    const busy = lanes.filter(({ messages }) => messages.length);
    if (!busy.length) return false;
    const { messages, to } = busy[choice % busy.length];
    const data = messages.shift();
    for (const listener of Array.from(to.listeners)) listener({ data });
    return true;
  }

  /** Delivers everything, and returns how many messages that was. */
  function flush() {
    let count = 0;
    while (deliver()) if (++count > 10_000) throw new Error('The ends never rest.');
    return count;
  }

  /** Links two ends for one name and its requests, and returns what ends each side. */
  function join(sender, receiver, name, requests = [name]) {
    const [near, far] = addChannel();
    return [
      sender.link(near, { send: [name], requests }),
      receiver.link(far, { receive: [name], requests }),
    ];
  }

  function fireTimer(choice = 0) {
    const fire = [...timers][choice % timers.size];
    if (timers.delete(fire)) fire();
  }

  return { addEnd, addChannel, join, deliver, flush, fireTimer, timers, errors };
}
