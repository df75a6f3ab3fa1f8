import { expect } from '@open-wc/testing';
import { observe, onError, publish, store } from 'strux/core';
import { link } from 'strux/link';
import { afterTest, nextTask, takeErrors, until } from '../support/page.js';

const rules = { Cart: { count: true } };
const thrower = (value) => () => {
  throw value;
};

function listen() {
  const errors = [];
  const off = onError((error) => errors.push(error));
  afterTest(off);
  return { errors, off };
}

describe('onError', () => {
  it('takes what would go to reportError, in each listener, until the last is removed', () => {
    const [first, second] = [listen(), listen()];
    observe(rules, thrower('boom'));
    publish('Cart', { count: 1 });
    first.off();
    publish('Cart', { count: 2 });
    expect(takeErrors()).to.eql([]);
    second.off();
    publish('Cart', { count: 3 });
    expect([first.errors, second.errors, takeErrors()].map(({ length }) => length)).to.eql([
      1, 2, 1,
    ]);
    expect(first.errors[0]).to.be.instanceOf(Error).and.to.include({ cause: 'boom' });
  });

  it('hears of validators, subscribers, loops and links too', async () => {
    const { errors } = listen();
    observe({ Cart: { count: thrower('validator') } }, () => {});
    const unsubscribe = store.subscribe(thrower('subscriber'));
    publish('Cart', { count: 1, onPay() {} });
    unsubscribe();
    observe({ Ping: { turn: true } }, (_appState, _source, { turn }) =>
      publish('Ping', { turn: turn + 1 }),
    );
    publish('Ping', { turn: 0 });
    const { port1, port2 } = new MessageChannel();
    afterTest(link(port1, { send: ['Cart'] }));
    port2.postMessage(['strux', 1, 'hello', 'far', ['Cart']]);
    await until(() => errors.length === 4);
    expect(
      errors.map(({ message }) => message.match(/validator"|subscriber"|loop|cloned/)[0]),
    ).to.eql(['subscriber"', 'validator"', 'loop', 'cloned']);
  });

  it('can publish the report of a loop, and starts that loop again only once', async () => {
    const shown = [];
    let reports = 0;
    observe({ Errors: { last: true } }, (_appState, _source, { last }) => {
      shown.push(last);
      publish('Ping', { turn: 0 });
    });
    observe({ Ping: { turn: true } }, (_appState, _source, { turn }) =>
      publish('Ping', { turn: turn + 1 }),
    );
    afterTest(onError(() => publish('Errors', { last: ++reports })));
    publish('Ping', { turn: 0 });
    await nextTask();
    expect([shown, reports]).to.eql([[1], 2]);
  });

  it('keeps two registrations of one function apart', () => {
    let calls = 0;
    const listener = () => calls++;
    afterTest(onError(listener));
    onError(listener)();
    observe(rules, thrower('boom'));
    publish('Cart', { count: 1 });
    expect(calls).to.equal(1);
  });

  it('sends what a listener throws to reportError, naming both errors, and goes on', () => {
    afterTest(onError(thrower('monitoring is down')));
    const { errors } = listen();
    observe(rules, thrower('boom'));
    publish('Cart', { count: 1 });
    expect(errors).to.have.length(1);
    const [error, ...others] = takeErrors();
    expect(error.message).to.match(/onError listener.*boom.*monitoring is down/);
    expect(others).to.eql([]);
  });

  it('rejects a listener that is no function', () => {
    expect(() => onError('log')).to.throw(TypeError, /onError's listener must be a function/);
  });
});

describe('a thrown value that cannot be read', () => {
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  const values = {
    'a message that throws': Object.defineProperty({}, 'message', { get: thrower('trap') }),
    'a tag that throws': Object.defineProperty({}, Symbol.toStringTag, { get: thrower('trap') }),
    'a revoked proxy': revoked,
  };

  for (const [label, value] of Object.entries(values)) {
    it(`is reported, and costs no other delivery: ${label}`, () => {
      const heard = [];
      afterTest(store.subscribe(thrower(value)));
      observe({ Cart: { count: thrower(value) } }, () => {});
      observe(rules, () => {
        publish('Echo', { count: 1 });
        throw value;
      });
      observe({ ...rules, Echo: { count: true } }, (_appState, source) => heard.push(source));
      publish('Cart', { count: 1 });
      expect(heard).to.eql(['Cart', 'Echo']);
      expect(takeErrors().map(({ cause }) => cause === value)).to.eql(Array(4).fill(true));
    });
  }
});

it('goes on delivering if the page cannot even report, and throws that later', () => {
  const { reportError, queueMicrotask } = window;
  const later = [];
  const heard = [];
  Object.assign(window, {
    reportError: thrower('refused'),
    queueMicrotask: (job) => later.push(job),
  });
  try {
    observe(rules, thrower('boom'));
    observe(rules, (_appState, source) => heard.push(source));
    publish('Cart', { count: 1 });
  } finally {
    Object.assign(window, { reportError, queueMicrotask });
  }
  expect(heard).to.eql(['Cart']);
  expect(later[0]).to.throw('refused');
});
