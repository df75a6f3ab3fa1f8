/**
 * The two ends of a link, each with a store of its own. `far(work, ...args)` and `near(…)` call
 * `work(end, ...args)` there. Calls travel with the link's messages, so they keep their order.
 */
import { expect } from '@open-wc/testing';
import { afterTest, takeErrors } from '../../support/page.js';
import { createEnd } from './end.js';

let calls = 0;

function answerTo(inbox, id) {
  return new Promise((resolve, reject) => {
    inbox.addEventListener('message', function listener({ data }) {
      if (data?.answers !== id) return;
      inbox.removeEventListener('message', listener);
      if (data.error) reject(new Error(data.error));
      else resolve(data.result);
    });
  });
}

function createHost(target, inbox, options, stop) {
  function call(work, args, isLast) {
    const id = ++calls;
    const transfer = args.filter((argument) => argument instanceof MessagePort);
    (target.contentWindow ?? target).postMessage(
      { id, call: `(${String(work)})`, args, isLast },
      { transfer },
    );
    return answerTo(inbox, id);
  }
  return { target, inbox, options, stop, call, started: () => answerTo(inbox, 'start') };
}

export async function startWorker() {
  const worker = new Worker(new URL('far-end.js', import.meta.url), { type: 'module' });
  const host = createHost(worker, worker, {}, () => worker.terminate());
  await host.started();
  return host;
}

/** A frame that is not yet attached. */
export function createFrame() {
  const iframe = document.createElement('iframe');
  iframe.src = new URL('frame.html', import.meta.url);
  return createHost(iframe, window, { origin }, () => iframe.remove());
}

export async function startFrame() {
  const host = createFrame();
  document.body.append(host.target);
  await host.started();
  return host;
}

/** Gives the running test both ends, and cleans them up after it. */
export function pairWith(host) {
  const end = createEnd(host.target, host.options, takeErrors);
  const far = (work, ...args) => host.call(work, args);
  /** The link messages that have arrived from the far end. */
  const arrived = [];
  const note = ({ data }) => data?.[0] === 'strux' && arrived.push(data);
  host.inbox.addEventListener('message', note);

  /** Waits out the longest exchange that needs no handler: a handshake after a lost message. */
  async function settle() {
    for (let trip = 0; trip < 3; trip++) await far(() => {});
  }

  afterTest(async () => {
    host.inbox.removeEventListener('message', note);
    end.close();
    const errors = await host.call((other) => (other.close(), other.takeErrors()), [], true);
    expect(errors, `Unexpected at the far end: ${errors.join('\n')}`).to.eql([]);
  });
  return { end, near: async (work, ...args) => work(end, ...args), far, settle, arrived };
}

/** One host for all tests of a suite, since starting one takes longer than any of them. */
export function shareHost(start) {
  let host;
  before(async () => {
    host = await start();
  });
  after(() => host.stop());
  return () => pairWith(host);
}
