import { expect } from '@open-wc/testing';
import { link } from 'strux/link';
import { runtime } from '../../../src/core/runtime.ts';
import { afterTest, container } from '../support/page.js';

const createPort = () => new MessageChannel().port1;

function expectRefusal(target, options, text) {
  expect(() => link(target, options)).to.throw(TypeError, text);
  expect([runtime.links?.size ?? 0, runtime.listeners.size]).to.eql([0, 0]);
}

/** Returns a function that counts the listeners which were added to `targets` and are still on. */
function countListeners(...targets) {
  const listeners = new Set();
  for (const target of targets) {
    for (const [method, verb] of [
      ['addEventListener', 'add'],
      ['removeEventListener', 'delete'],
    ]) {
      const original = target[method];
      target[method] = (type, listener) => {
        listeners[verb](listener);
        original.call(target, type, listener);
      };
      afterTest(() => (target[method] = original));
    }
  }
  return () => listeners.size + runtime.listeners.size;
}

describe("link's arguments", () => {
  it('need one of the five kinds of target', () => {
    const channel = new BroadcastChannel('link');
    afterTest(() => channel.close());
    for (const target of [null, undefined, '#pay', {}, document.body, document, channel]) {
      expectRefusal(
        target,
        { send: ['Cart'] },
        "[strux] link's target must be an iframe element, a window, a worker, a MessagePort or a worker's self, but got",
      );
    }
  });

  it('need an exact origin for a window or an iframe', () => {
    const inexact = [
      undefined,
      '',
      '*',
      '/',
      'null',
      'pay.example',
      'localhost:3000',
      'file://',
      ...['/', '/checkout', '?a', ':443'].map((rest) => `https://pay.example${rest}`),
      'https://*.example',
      'https://PAY.example',
      'https://ada@pay.example',
      new URL('https://pay.example'),
    ];
    for (const target of [window, document.createElement('iframe')]) {
      for (const origin of inexact) {
        expectRefusal(target, { origin }, /origin must be the exact origin .* "https:\/\/pay\./);
      }
      for (const origin of ['https://pay.example', 'http://[::1]:3000']) link(target, { origin })();
    }
  });

  it('take no origin for a port, where it would protect nothing', () => {
    expectRefusal(createPort(), { origin: 'https://pay.example' }, 'must be left out for a worker');
  });

  it('refuse malformed lists, a malformed signal and unknown options', () => {
    for (const [options, text] of [
      [undefined, "link's options must be an object, but got undefined"],
      [{ send: 'Cart' }, `link's send must be an array, but got "Cart"`],
      [{ receive: [''] }, "link's receive item must be a non-empty string"],
      [{ signal: new AbortController() }, "link's signal must be an AbortSignal"],
      [
        { recieve: ['Cart'] },
        'must be origin, send, receive, requests or signal, but got "recieve"',
      ],
    ]) {
      expectRefusal(createPort(), options, text);
    }
  });

  it('refuse a name that would go both ways, also by two links to one target', () => {
    const port = createPort();
    const text = '[strux] "Cart" is in both send and receive';
    expectRefusal(port, { send: ['User', 'Cart'], receive: ['Cart'] }, text);
    afterTest(link(port, { send: ['Cart'] }));
    expect(() => link(port, { receive: ['Cart'] })).to.throw(TypeError, text);
  });

  it('may be objects of another realm, and a window that hides its properties', async () => {
    const [open, sandboxed] = [0, 1].map(() => document.createElement('iframe'));
    sandboxed.sandbox = '';
    sandboxed.srcdoc = 'opaque';
    container().append(open, sandboxed);
    await new Promise((resolve) => sandboxed.addEventListener('load', resolve));
    const realm = open.contentWindow;
    const { signal } = new realm.AbortController();
    afterTest(link(new realm.MessageChannel().port1, { send: realm.Array.of('Cart'), signal }));
    afterTest(link(realm.document.createElement('iframe'), { origin }));
    expect(runtime.links.size).to.equal(2);
    expect(() => link(sandboxed.contentWindow, {})).to.throw(TypeError, "link's origin must be");
  });
});

describe('ending a link', () => {
  for (const kind of ['port', 'window']) {
    for (const means of ['unlink', 'signal']) {
      it(`by ${means} leaves no listener on a ${kind}, the signal or the runtime`, () => {
        const controller = new AbortController();
        const { signal } = controller;
        const [target, options] = kind === 'port' ? [createPort()] : [window, { origin }];
        const count = countListeners(target, signal);
        const unlink = link(target, { ...options, send: ['Cart'], receive: ['Payment'], signal });
        expect(count()).to.be.above(2);
        expect([...runtime.links].map(({ send, receive }) => [send, receive])).to.eql([
          [['Cart'], ['Payment']],
        ]);
        if (means === 'unlink') unlink();
        else controller.abort();
        expect([count(), runtime.links.size]).to.eql([0, 0]);
        unlink();
      });
    }
  }

  it('before it starts, by an aborted signal, posts and adds nothing', () => {
    const port = createPort();
    const count = countListeners(port);
    port.postMessage = () => expect.fail('posted');
    const unlink = link(port, { send: ['Cart'], signal: AbortSignal.abort() });
    expect([count(), runtime.links.size]).to.eql([0, 0]);
    unlink();
  });
});
