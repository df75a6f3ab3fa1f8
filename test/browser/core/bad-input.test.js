import { expect } from '@open-wc/testing';
import { forget, observe, publish, store, wire } from 'strux/core';
import { record } from 'strux/testing';
import '../support/page.js';

const handler = () => {};
const good = { Cart: { count: true } };
const cyclic = [];
cyclic.push(cyclic);

describe('bad input', () => {
  const cases = [
    [() => publish('', {}), /name must be a non-empty string, but got ""/],
    [() => publish(Symbol('Cart'), {}), /non-empty string, but got Symbol\(Cart\)/],
    [() => publish('Cart'), /patch for Cart must be an object, but got undefined/],
    [() => publish('Cart', null), /an object, but got null/],
    [() => publish('Cart', [1, 'a']), /an object, but got \[1, ?"a"\]/],
    [() => publish('Cart', Promise.resolve()), /an object, but got .*Promise/],
    [() => publish('Cart', cyclic), /an object, but got .*Array/],
    [() => forget(7), /non-empty string, but got 7/],
    [() => store.subscribe('x'), /a function, but got "x"/],
    [() => observe(good), /handler must be a function, but got undefined/],
    [() => observe(good, Object.create(null)), /a function, but got .*Object/],
    [() => observe(null, handler), /rules must be an object, but got null/],
    [() => observe({ Cart: true }, handler), /rules for Cart must be an object, but got true/],
    [() => observe({ '': {} }, handler), /non-empty string, but got ""/],
    [() => observe({ Cart: { '': true } }, handler), /Cart.*non-empty string, but got ""/],
    [() => observe(good, handler, true), /options must be an object, but got true/],
    [() => observe(good, handler, { name: '' }), /name must be a non-empty string/],
    [() => observe(good, handler, { catchUp: 'no' }), /a boolean, but got "no"/],
    [
      () => observe(good, handler, { signal: new AbortController() }),
      /an AbortSignal, but got .*AbortController/,
    ],
    [() => wire(), /wiring must be an object, but got undefined/],
    [() => wire({ Badge: good, '': good }), /non-empty string, but got ""/],
    [() => wire({ Badge: good, Other: { Cart: { count: 1 } } }), /Other.*Cart\.count.*got 1/],
    ...[
      false,
      undefined,
      'always',
      [],
      ['always'],
      ['sometimes', true],
      ['change', 1],
      ['always', true, true],
    ].map((rule) => [
      () => observe({ Cart: { count: true, total: rule } }, handler, { name: 'Badge' }),
      /Badge's rule for Cart\.total must be true, a function or .*"change" or "always".*but got/,
    ]),
  ];

  cases.forEach(([call, message], index) => {
    it(`throws ${message} and changes nothing (${index})`, () => {
      observe({}, handler, { name: 'Badge' });
      const { deliveries, stop } = record();
      expect(call)
        .to.throw(TypeError, message)
        .with.property('message')
        .that.matches(/^\[strux\] /);
      expect(store.getState()).to.eql({});
      publish('Cart', { count: 1 });
      stop();
      expect(deliveries).to.eql([]);
    });
  });
});
