import { expect } from '@open-wc/testing';
import {
  clear,
  emit,
  exposeMethods,
  forget,
  observe,
  publish,
  request,
  store,
  wire,
} from 'strux/core';
import { record, setInputs } from 'strux/testing';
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
    ...[
      [{}, /Cart\.count must be \{ into \}, \{ into, map \} or \{ answer \}, but got \{\}/],
      [{ into: 'n', answer: true }, /but got \{ into, answer \}/],
      [{ into: 'n', when: handler }, /but got \{ into, when \}/],
      [{ map: handler }, /but got \{ map \}/],
      [{ into: '' }, /Cart\.count: into must be a non-empty string, but got ""/],
      [{ into: 'n', map: 5 }, /Cart\.count: map must be a function, but got 5/],
      [{ answer: false }, /Cart\.count: answer must be true or a function, but got false/],
      [['always', { into: 'n' }], /an object with into or answer, but got \["always"/],
      [{ call: '' }, /Cart\.count: call must be a non-empty string, but got ""/],
      [{ call: handler }, /call must be a non-empty string, but got .*Function/],
      [{ call: 'a', when: true }, /Cart\.count: when must be a function, but got true/],
      [{ call: 'a', answer: 'a' }, /but got \{ call, answer \}\. To call a method, write/],
      [{ answer: true, map: handler }, /but got \{ answer, map \}/],
      [{ answer: '' }, /Cart\.count: answer must be a non-empty string/],
      [[{ into: 'n' }, true], /but got \[\{ into \}, true\].*A list holds only such objects/],
      [[{ into: 'n' }, [{ call: 'a' }]], /but got \[\{ into \}, .*Array/],
      [[{ into: 'n' }, { cal: 'a' }], /Cart\.count\[1\] must be .* but got \{ cal \}/],
      [
        [{ answer: true }, { answer: 'a' }],
        /at most one answer, but got \[\{ answer \}, \{ answer \}\]/,
      ],
      [[{ into: 'n' }, { into: 'n' }], /a list that sets each key once/],
    ].map(([count, message]) => [() => wire({ Badge: good, Other: { Cart: { count } } }), message]),
    ...[{ call: 'a' }, { answer: 'a' }, [{ into: 'n' }]].map((total) => [
      () => observe({ Cart: { count: true, total } }, handler),
      /Cart\.total must be a single rule without a method, but got .*Put it in wire/,
    ]),
    [() => exposeMethods('', {}), /exposeMethods's name must be a non-empty string/],
    [() => exposeMethods('Cart', handler), /Cart's methods must be an object/],
    [() => exposeMethods('Cart', { add: 1 }), /Cart's method add must be a function, but got 1/],
    [() => exposeMethods('Cart', {}, { signal: 1 }), /Cart's signal must be an AbortSignal/],
    [() => setInputs('Badge', 3), /setInputs's values for Badge must be an object, but got 3/],
    [() => clear(''), /clear's name must be a non-empty string, but got ""/],
    [() => emit('Cart'), /emit's key of Cart must be a non-empty string, but got undefined/],
    [() => emit(5, 'count'), /emit's source must be a non-empty string, but got 5/],
    [() => request('Cart', ''), /request's key of Cart must be a non-empty string/],
    [
      () => request('Cart', 'count', 1, 500),
      /Cart\.count's options must be an object, but got 500/,
    ],
    [() => request('Cart', 'count', 1, { timout: 5 }), /timeout or signal, but got "timout"/],
    [() => request('Cart', 'count', 1, { signal: {} }), /signal must be an AbortSignal/],
    ...[-1, NaN, '5', null, 2 ** 31].map((timeout) => [
      () => request('Cart', 'count', 1, { timeout }),
      /timeout must be 0 to 2147483647 milliseconds, or Infinity, but got/,
    ]),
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
