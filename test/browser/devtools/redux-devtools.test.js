import { expect } from '@open-wc/testing';
import { clear, emit, forget, observe, publish } from 'strux';
import { connectReduxDevTools } from 'strux/devtools';
import { afterTest } from '../support/page.js';
import { ignore, listenerCount } from './parts.js';

/**
 * Stands in for the extension, with the methods that its API documentation gives a connection. Like
 * the extension, it passes everything through `JSON.stringify`.
 */
function installExtension() {
  const calls = [];
  const log =
    (method) =>
    (...args) =>
      void calls.push([method, ...JSON.parse(JSON.stringify(args))]);
  window.__REDUX_DEVTOOLS_EXTENSION__ = {
    connect(options) {
      log('connect')(options);
      const methods = ['subscribe', 'unsubscribe', 'send', 'init', 'error'];
      return Object.fromEntries(methods.map((method) => [method, log(method)]));
    },
  };
  afterTest(() => delete window.__REDUX_DEVTOOLS_EXTENSION__);
  return calls;
}

function logged(state) {
  const calls = installExtension();
  afterTest(connectReduxDevTools());
  publish('Source', state);
  return calls.at(-1)[2].Source;
}

describe('connectReduxDevTools', () => {
  it('does nothing without the extension', () => {
    const stop = connectReduxDevTools();
    expect(listenerCount()).to.equal(0);
    expect(stop).not.to.throw();
  });

  it('connects view-only with a bounded history, and starts from the present state', () => {
    const calls = installExtension();
    publish('Cart', { count: 1 });
    afterTest(connectReduxDevTools());
    expect(calls).to.eql([
      ['connect', { name: 'Strux', maxAge: 50, features: { pause: true, export: true } }],
      ['init', { Cart: { count: 1 } }],
    ]);
  });

  it('logs a clear as one action, and no event', () => {
    const calls = installExtension();
    publish('Session', { user: 'ada' });
    afterTest(connectReduxDevTools());
    emit('Session', 'left');
    clear('Session');
    publish('Session', {});
    forget('Session');
    expect(calls.slice(2)).to.eql([
      ['send', { type: 'clear(Session)', changed: ['user'], cause: null }, {}],
      ['send', { type: 'Session', changed: [], cause: null }, { Session: {} }],
      ['send', { type: 'forget(Session)' }, {}],
    ]);
  });

  it('logs each change under its source, with the state right after it', () => {
    const calls = installExtension();
    afterTest(connectReduxDevTools());
    observe({ Cart: { count: true } }, () => {
      forget('Cart');
      publish('Log', { lines: 1 });
    });
    publish('Cart', { count: 1 });
    observe({ Log: { lines: true } }, ignore, { catchUp: true });
    expect(calls.slice(2)).to.eql([
      ['send', { type: 'Cart', changed: ['count'], cause: null }, { Cart: { count: 1 } }],
      ['send', { type: 'forget(Cart)' }, {}],
      ['send', { type: 'Log', changed: ['lines'], cause: 'Cart' }, { Log: { lines: 1 } }],
    ]);
  });

  it('stops once, and leaves no listener', () => {
    const calls = installExtension();
    const stop = connectReduxDevTools();
    stop();
    stop();
    publish('Cart', { count: 1 });
    expect(calls.slice(2)).to.eql([['unsubscribe']]);
    expect(listenerCount()).to.equal(0);
  });

  it('sends previews of DOM nodes, cycles, BigInts and the like', () => {
    const cyclic = { list: [null, true, 'text'] };
    cyclic.list.push(cyclic);
    const toJSON = () => expect.fail('toJSON was called');
    expect(
      logged({ node: document.body, cyclic, big: 12n, nan: NaN, map: new Map([['a', 1]]), toJSON }),
    ).to.eql({
      node: '<body>',
      cyclic: { list: [null, true, 'text', '(circular)'] },
      big: '12n',
      nan: 'NaN',
      map: [['a', 1]],
      toJSON: 'ƒ toJSON()',
    });
  });

  it('keeps a key called __proto__', () => {
    expect(Object.entries(logged({ ['__proto__']: 1 }))).to.eql([['__proto__', 1]]);
  });

  it('bounds values that are long, deep, or vast once unfolded', () => {
    let deep = {};
    for (let level = 0; level < 100_000; level++) deep = { deep };
    let vast = [];
    for (let level = 0; level < 10; level++) vast = Array(100).fill(vast);
    const copy = logged({ long: Array(5000).fill(0), text: 'x'.repeat(1e6), deep, vast, last: 1 });
    expect(copy.long.at(-1)).to.equal('4000 more');
    expect(copy.last).to.equal(1);
    expect(JSON.stringify(copy).length).to.be.below(100_000);
  });
});
