/**
 * One operation is many `wire` calls of one rule each, for live observers and published keys, and
 * taking them back, oldest first. `each` is what is new in each call: observer, source or key.
 */
import { observe, publish, store, wire } from 'strux/core';
import { expectEqual, expectHeard, hear, takeTally } from '../tally.js';
import { numbered, repeat, timed } from './job.js';

function hearAll(appState, source, diff) {
  for (const key in diff) hear(diff[key]);
}

function publishKeys(rules) {
  const slices = {};
  for (const { source, key } of rules) (slices[source] ??= {})[key] = 1;
  for (const [source, slice] of Object.entries(slices)) publish(source, slice);
}

function expectCaughtUp(rules) {
  const appState = store.getState();
  const expected = rules.reduce((total, { source, key }) => total + appState[source][key], 0);
  const { deliveries, sum } = takeTally();
  expectEqual('count of keys caught up on', deliveries, rules.length);
  expectEqual('sum of the values caught up on', sum, expected);
}

export function prepare(contender, { size, each, catchUp }) {
  const rules = numbered(each, size).map((name) => ({
    observer: 'Observer',
    source: 'Source',
    key: 'count',
    [each]: name,
  }));
  const observers = [...new Set(rules.map(({ observer }) => observer))];
  const wirings = rules.map(({ observer, source, key }) => ({
    [observer]: { [source]: { [key]: true } },
  }));
  publishKeys(rules);
  let value = 1;

  // A publish for every rule would take far longer than the job.
  function expectHearers(hearers) {
    for (const { source, key } of [rules[0], rules[size / 2], rules.at(-1)]) {
      publish(source, { [key]: ++value });
      expectHeard(takeTally(), value, value, hearers);
    }
  }

  return repeat(() => {
    // New observers, because the last ones remember what they have caught up on.
    const stops = observers.map((name) => observe({}, hearAll, { name }));
    let takeBacks;
    const wiring = timed(() => (takeBacks = wirings.map((one) => wire(one, { catchUp }))));
    expectCaughtUp(catchUp ? rules : []);
    expectHearers(observers.length);
    const takingBack = timed(() => takeBacks.forEach((takeBack) => takeBack()));
    expectHearers(0);
    for (const stop of stops) stop();
    return wiring + takingBack;
  });
}
