import { expect } from '@open-wc/testing';
import { forget, observe, publish, select, store, wire } from 'strux/core';
import { runtime } from '../../../src/core/runtime.ts';
import { until } from '../support/page.js';

const ignore = () => {};

function publishValue(name) {
  const value = {};
  publish(name, { value });
  return new WeakRef(value);
}

// Only Chrome is started with `gc`.
(window.gc ? describe : describe.skip)('a forgotten slice is collected', () => {
  const collected = (reference) => until(() => (window.gc(), !reference.deref()));

  it('although nobody reads the store again', async () => {
    const reference = publishValue('Row');
    store.getState();
    forget('Row');
    expect(await collected(reference)).to.equal(true);
  });

  it('although a rule that has been taken back had caught up on it', async () => {
    observe({}, ignore, { name: 'List' });
    const reference = publishValue('Row');
    wire({ List: { Row: { value: true } } }, { catchUp: true })();
    forget('Row');
    expect(await collected(reference)).to.equal(true);
  });
});

(window.gc ? it : it.skip)(
  'lets go of the root of a change that is still held as a cause',
  async () => {
    let held, root;
    observe({ Row: { value: true } }, (appState) => {
      held ??= runtime.current.cause;
      root ??= new WeakRef(appState);
    });
    for (const value of [1, 2]) publish('Row', { value });
    await until(() => (window.gc(), !root.deref()));
    expect(held.source).to.equal('Row');
  },
);

it('brings a rule that is wired again nothing twice, unless its source was forgotten', () => {
  const heard = [];
  observe({}, (_appState, _source, { value }) => heard.push(value), { name: 'List' });
  const wireBriefly = () => wire({ List: { Row: { value: true } } }, { catchUp: true })();
  publish('Row', { value: 1 });
  wireBriefly();
  wireBriefly();
  expect(heard).to.eql([1]);
  forget('Row');
  publish('Row', { value: 1 });
  wireBriefly();
  expect(heard).to.eql([1, 1]);
});

it('finds new, changed, dropped and always-watched keys among many that are watched', () => {
  const heard = [];
  for (let key = 0; key < 40; key++) {
    observe({ Row: { [key]: true } }, (_appState, _source, diff) => heard.push(diff));
  }
  const values = [];
  select('Row', '1').subscribe((value) => values.push(value));
  observe({ Row: { 2: ['always', true] } }, (_appState, _source, diff) => heard.push([diff]));
  runtime.publish('Row', { 1: 'a', 2: 'b' }, {});
  runtime.publish('Row', { 2: 'b' }, {});
  runtime.publish('Row', { 2: 'b' }, { 2: 'b', 3: 'c' });
  expect(values).to.eql([undefined, 'a', undefined]);
  const always = [{ 2: 'b' }];
  const byChange = [
    [{ 1: 'a' }, { 2: 'b' }, always],
    [{ 2: 'b' }, always],
    [{ 3: undefined }, always],
  ];
  expect(heard).to.eql(byChange.flat());
});
