import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { shareHost, startWorker } from './support/pair.js';

const KEYS = ['a', 'b', '__proto__'];
const OWNERS = { Cart: 'near', constructor: 'near', Payment: 'far' };

const name = fc.constantFrom(...Object.keys(OWNERS));
const value = fc.oneof(
  fc.constantFrom(0, -0, 1, NaN, undefined),
  fc.array(fc.nat(1), { maxLength: 1 }),
);
const entries = fc.array(fc.tuple(fc.constantFrom(...KEYS), value), { maxLength: 3 });
const write = fc.record({
  verb: fc.constantFrom('publish', 'publish', 'first', 'second', 'replace', 'forget'),
  name,
  entries,
});
const reconnect = fc.record({
  verb: fc.constantFrom('link', 'link', 'unlink', 'unlinkOldest', 'restart', 'wait'),
  side: fc.constantFrom('near', 'far'),
});

/** Runs at the end that a step belongs to. `first` and `second` are instances of one name. */
function perform(end, step, lists) {
  const patch = Object.fromEntries(step.entries ?? []);
  if (step.verb === 'publish') end.publish(step.name, patch);
  if (step.verb === 'forget') end.forget(step.name);
  if (['first', 'second', 'replace'].includes(step.verb)) {
    const instance = `${step.name} ${step.verb}`;
    const previous = end.kept[instance] ?? { a: [7] };
    end.kept[instance] = step.verb === 'replace' ? patch : { ...previous, ...patch };
    end.runtime.commit(step.name, end.kept[instance], previous);
  }
  if (step.verb === 'unlinkOldest' && end.runtime.links?.size) end.unlinkOldest();
  if (step.verb === 'unlink' || step.verb === 'restart') end.unlink();
  if (step.verb === 'restart') Object.keys(end.state()).forEach((one) => end.forget(one));
  if (step.verb === 'link' || step.verb === 'restart') end.link(lists);
}

describe('both ends of a link', () => {
  const createPair = shareHost(startWorker);
  const lists = {
    near: { send: ['Cart', 'constructor'], receive: ['Payment'] },
    far: { send: ['Payment'], receive: ['Cart', 'constructor'] },
  };

  async function run(pair, steps) {
    // Only a `wait` step waits, so messages are in flight when the next step happens.
    const pending = [];
    for (const step of steps) {
      const side = step.side ?? OWNERS[step.name];
      pending.push(pair[side](perform, step, lists[side]));
      if (step.verb === 'wait') await pair.far(() => {});
    }
    await Promise.all(pending);
    await pair.settle();
  }

  const onBoth = (verb) => ['near', 'far'].map((side) => ({ verb, side }));

  it('agree on every linked name after any publishes and reconnects', async () => {
    const pair = createPair();
    const listState = (end) =>
      new Map(
        Object.entries(end.state()).map(([one, slice]) => [one, new Map(Object.entries(slice))]),
      );
    const linkIfApart = (end, own) => end.runtime.links.size || end.link(own);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.oneof(write, reconnect), { maxLength: 30, size: 'max' }),
        async (steps) => {
          await run(pair, [...onBoth('restart'), ...steps]);
          await pair.near(linkIfApart, lists.near);
          await pair.far(linkIfApart, lists.far).then(pair.settle);
          expect(await pair.far(listState)).to.eql(listState(pair.end));
        },
      ),
      { seed: 6, numRuns: 150 },
    );
  });

  it('fire the same rules with the same new and old values', async () => {
    const pair = createPair();
    function watch(end, names, keys) {
      end.kept.calls = [];
      for (const source of names) {
        for (const key of keys) {
          for (const mode of ['change', 'always']) {
            const note = (now, before) => end.kept.calls.push([source, key, mode, now, before]);
            end.observe({ [source]: { [key]: [mode, note] } }, () => {});
          }
        }
      }
    }
    const takeCalls = (end) => end.kept.calls.splice(0);
    const bySource = (calls) => calls.toSorted(([one], [other]) => one.localeCompare(other));
    await pair.near(watch, Object.keys(OWNERS), KEYS);
    await pair.far(watch, Object.keys(OWNERS), KEYS);
    await run(pair, onBoth('link'));
    await fc.assert(
      fc.asyncProperty(fc.array(write, { maxLength: 20, size: 'max' }), async (steps) => {
        await run(pair, steps);
        expect(bySource(await pair.far(takeCalls))).to.eql(bySource(takeCalls(pair.end)));
      }),
      { seed: 6, numRuns: 100 },
    );
  });
});
