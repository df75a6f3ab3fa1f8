import assert from 'node:assert/strict';
import { test } from 'node:test';
import { publish, wire } from 'strux/core';
import * as devtools from 'strux/devtools';

test('with no DOM the devtools import and work, and mountInspector says why it cannot', () => {
  const outcomes = [];
  const stop = devtools.trace((change) => outcomes.push(...change.outcomes));
  const disconnect = devtools.connectReduxDevTools();
  wire({ Badge: { Cart: { count: true } } });
  publish('Cart', { count: 1 });
  stop();
  disconnect();

  assert.deepEqual(outcomes, [
    { observer: 'Badge', key: 'count', outcome: 'no-observer', instances: 0 },
  ]);
  assert.match(devtools.toMermaid(), /n1 -->\|"count"\| n0/);
  assert.deepEqual(
    devtools.diagnose().map(({ code }) => code),
    ['unknown-observer'],
  );
  assert.throws(() => devtools.mountInspector(), /\[strux\] mountInspector needs a document/);
});
