/** The four hooks of docs/maintaining/bindings.md, as they are printed, on the smallest framework that fits. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { emit, publish, request, wire } from 'strux/core';
import { blocksOf } from '../support/docs.js';

const binding = new URL('../../dist/src/core/binding/index.js', import.meta.url);
const source = `
  import * as binding from '${binding.href}';
  const { ${Object.keys(await import(binding)).join()} } = binding;

  export const mounts = [], cleanups = [];
  const onMount = (work) => mounts.push(work);
  const onCleanup = (work) => cleanups.push(work);
  const signal = (value) => ({ get: () => value, set: (next) => (value = next) });

  ${blocksOf('docs/maintaining/bindings.md', /^js$/)
    .map(({ code }) => `export ${code}`)
    .join('\n')}`;
const hooks = await import(`data:text/javascript,${encodeURIComponent(source)}`);

test('a component of these hooks takes inputs, events and requests, and publishes, until it ends', async () => {
  wire({ Cart: { Session: { user: { into: 'user' } }, Catalogue: { add: { answer: 'add' } } } });
  publish('Session', { user: 'ada' });

  const heard = [];
  const [cart, setCart] = hooks.useStruxState('Cart', { user: '', count: 0 });
  const count = hooks.useStruxValue('Cart', 'count');
  hooks.useTakesState({ Catalogue: { viewed: true } }, (_state, _source, diff) => heard.push(diff));
  hooks.useStruxMethods('Cart', { add: (more) => (setCart({ count: more }), 'added') });
  assert.equal(cart.get().user, 'ada');

  for (const mount of hooks.mounts) mount();
  emit('Catalogue', 'viewed', 'fern');
  assert.equal(await request('Catalogue', 'add', 2), 'added');
  assert.equal(count.get(), 2);

  for (const cleanup of hooks.cleanups) cleanup();
  emit('Catalogue', 'viewed', 'aloe');
  assert.deepEqual(heard, [{ viewed: 'fern' }]);
});
