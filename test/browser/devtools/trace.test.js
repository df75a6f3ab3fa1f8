import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { forget, observe, publish, select, wire } from 'strux';
import { trace } from 'strux/devtools';
import { link } from 'strux/link';
import { reset } from 'strux/testing';
import { afterTest, nextTask, takeErrors, until } from '../support/page.js';
import {
  AWKWARD_NAMES,
  ignore,
  listenerCount,
  mount,
  observerClass,
  sourceClass,
} from './parts.js';

function startTrace() {
  const changes = [];
  afterTest(trace((change) => changes.push(change)));
  return changes;
}

const summarise = ({ outcomes }) =>
  outcomes.map(
    ({ observer, key, outcome, instances }) => `${observer}.${key} ${outcome} ${instances}`,
  );

function fail(error) {
  throw error;
}

describe('trace', () => {
  it('gives a change as plain data, after its observers have had it', () => {
    const calls = [];
    publish('Cart', { count: 1 });
    observe({ Cart: { count: true } }, () => calls.push('handler'), { name: 'Badge' });
    afterTest(trace((change) => calls.push(change)));
    publish('Cart', { count: 2 });
    forget('Cart');
    expect(calls).to.eql([
      'handler',
      {
        id: 1,
        source: 'Cart',
        state: { count: 2 },
        previous: { count: 1 },
        cause: null,
        catchUp: false,
        stopped: false,
        outcomes: [{ observer: 'Badge', key: 'count', outcome: 'delivered', instances: 1 }],
      },
    ]);
  });

  it('corrects a change whose async handler rejects, and gives it again', async () => {
    const rules = { Cart: { count: true } };
    observe(rules, () => Promise.reject('boom'), { name: 'Broken' });
    observe(rules, async () => {}, { name: 'Fine' });
    const calls = [];
    afterTest(trace((change) => calls.push([change, summarise(change)])));
    publish('Cart', { count: 1 });
    await nextTask();
    expect(calls.map(([, outcomes]) => outcomes)).to.eql([
      ['Broken.count delivered 1', 'Fine.count delivered 1'],
      ['Broken.count threw 1', 'Fine.count delivered 1'],
    ]);
    expect(calls[1][0]).to.equal(calls[0][0]);
    expect(calls[0][0].outcomes[0].error).to.equal('boom');
    expect(takeErrors()).to.have.length(1);
  });

  it('shows a select, and a refusal of what only a rule that catches up takes as changed', async () => {
    const cart = await mount(
      class extends sourceClass('Cart') {
        state = { count: 0 };
      },
    );
    observe({ Cart: { count: () => false } }, ignore, { name: 'Limit', catchUp: true });
    select('Cart', 'count').subscribe(ignore);
    const changes = startTrace();
    for (const total of [1, 2]) {
      cart.setState({ total });
      await cart.updateComplete;
    }
    expect(changes.map(summarise)).to.eql([
      ['Limit.count refused 1', '(select).count delivered 1'],
      ['Limit.count unchanged 1', '(select).count unchanged 1'],
    ]);
  });

  it('tells the six outcomes apart', async () => {
    const [badValidator, badHandler] = [new Error('validator'), new Error('handler')];
    observe({ Cart: { a: true, b: () => false, c: true, d: () => fail(badValidator) } }, ignore, {
      name: 'Mixed',
    });
    observe({ Cart: { a: true, c: true } }, () => fail(badHandler), { name: 'Broken' });
    observe({ Cart: { c: true, never: ['always', true] } }, ignore, { name: 'Idle' });
    wire({ Deaf: { Cart: { a: true } }, Absent: { Cart: { a: true } } });
    await mount(sourceClass('Deaf'));
    const changes = startTrace();

    publish('Cart', { a: 1, b: 1, d: 1 });
    expect(summarise(changes[0])).to.eql([
      'Mixed.a delivered 1',
      'Mixed.b refused 1',
      'Mixed.c unchanged 1',
      'Mixed.d threw 1',
      'Broken.a threw 1',
      'Broken.c unchanged 1',
      'Idle.c unchanged 1',
      'Idle.never unchanged 1',
      'Deaf.a no-handler 1',
      'Absent.a no-observer 0',
    ]);
    const errors = changes[0].outcomes.filter((outcome) => 'error' in outcome);
    expect(errors.map(({ error }) => error)).to.have.ordered.members([badValidator, badHandler]);
    expect(takeErrors()).to.have.length(2);
  });

  it('runs no validator a second time, however many trace', () => {
    let calls = 0;
    observe({ Cart: { count: () => ++calls % 2 } }, ignore, { name: 'Badge' });
    const traces = [startTrace(), startTrace()];
    publish('Cart', { count: 1 });
    publish('Cart', { count: 2 });
    expect(calls).to.equal(2);
    for (const changes of traces) {
      expect(changes.flatMap(summarise)).to.eql([
        'Badge.count delivered 1',
        'Badge.count refused 1',
      ]);
    }
  });

  it('counts the instances that share an outcome, and ignores overridden rules', async () => {
    const Badge = observerClass('Badge');
    Badge.takesStateWhen({ Cart: { count: () => false }, Other: { count: true } });
    wire({ Badge: { Cart: { count: true } } });
    await Promise.all([mount(Badge), mount(Badge), mount(Badge, 'Mini')]);
    const changes = startTrace();
    publish('Cart', { count: 1 });
    expect(summarise(changes[0])).to.eql(['Badge.count delivered 2', 'Mini.count refused 1']);
  });

  it('says no-observer for a class whose instance has left', async () => {
    const Badge = observerClass('Badge');
    Badge.takesStateWhen({ Cart: { count: true }, Other: { count: true } });
    (await mount(Badge)).remove();
    const changes = startTrace();
    publish('Cart', { count: 1 });
    expect(summarise(changes[0])).to.eql(['Badge.count no-observer 0']);
  });

  it('is not misled by a handler that empties its diff, leaves, or removes another', () => {
    const rules = { Cart: { count: true } };
    const stops = [
      observe(
        rules,
        (appState, source, diff) => {
          delete diff.count;
          for (const stop of stops) stop();
        },
        { name: 'First' },
      ),
      observe(rules, ignore, { name: 'Second' }),
    ];
    const changes = startTrace();
    publish('Cart', { count: 1 });
    expect(summarise(changes[0])).to.eql(['First.count delivered 1', 'Second.count no-observer 0']);
  });

  it('follows observers and rules that come, go or are renamed between two changes', async () => {
    const badge = await mount(observerClass('Badge'));
    const changes = startTrace();
    const outcomesOfNext = () => (publish('Cart', {}), summarise(changes.at(-1)));
    wire({ Badge: { Cart: { count: true } } });
    expect(outcomesOfNext()).to.eql(['Badge.count unchanged 1']);

    const unwire = wire({ Dialog: { Cart: { total: true } } });
    expect(outcomesOfNext()).to.eql(['Badge.count unchanged 1', 'Dialog.total no-observer 0']);
    badge.setAttribute('strux-name', 'Dialog');
    await badge.updateComplete;
    expect(outcomesOfNext()).to.eql(['Dialog.total unchanged 1', 'Badge.count no-observer 0']);
    badge.remove();
    expect(outcomesOfNext()).to.eql(['Badge.count no-observer 0', 'Dialog.total no-observer 0']);
    unwire();
    expect(outcomesOfNext()).to.eql(['Badge.count no-observer 0']);
  });

  it("reports the rules that an observer had at its turn, for the change's source only", () => {
    const rewire = () =>
      wire({ Second: { Cart: { a: () => false, b: true }, Other: { c: true } } });
    observe({ Cart: { a: true } }, rewire, { name: 'First' });
    observe({ Cart: { a: true }, Other: { a: true } }, ignore, { name: 'Second' });
    const changes = startTrace();
    publish('Cart', { a: 1, b: 1, c: 1 });
    expect(summarise(changes[0])).to.eql([
      'First.a delivered 1',
      'Second.a refused 1',
      'Second.b delivered 1',
    ]);
  });

  it("links a change to its cause, across an element's update", async () => {
    class Relay extends sourceClass('Relay') {
      componentTakesState(appState, source, { count }) {
        this.count = count;
      }
    }
    wire({ Relay: { Cart: { count: true } } });
    await mount(Relay);
    const changes = startTrace();
    publish('Cart', { count: 1 });
    publish('Unrelated', { count: 1 });
    await until(() => changes.length === 3);
    expect(changes.map(({ id, source, cause }) => [id, source, cause])).to.eql([
      [1, 'Cart', null],
      [2, 'Unrelated', null],
      [3, 'Relay', { id: 1, source: 'Cart' }],
    ]);
  });

  it('links a change to its cause, across a link and back', async () => {
    const worker = new Worker(new URL('tax-worker.js', import.meta.url), { type: 'module' });
    afterTest(() => worker.terminate());
    afterTest(link(worker, { send: ['Cart'], receive: ['Tax'] }));
    const changes = startTrace();
    await until(() => changes.length === 1);
    observe({ Shop: { total: true } }, (appState, source, diff) => publish('Cart', diff));
    publish('Shop', { total: 10 });
    publish('Shop', { total: 20 });
    publish('Cart', { total: 30 });
    await until(() => changes.length === 9);
    const [first, second, third] = changes.slice(-3);
    expect([first.cause, second.cause]).to.eql([
      { id: changes[2].id, source: 'Cart' },
      { id: changes[4].id, source: 'Cart' },
    ]);
    // A change without a cause crosses unmarked, so of that one only the name comes back.
    expect(third.cause.source).to.equal('Cart');
    expect(changes.map(({ id }) => id)).not.to.include(third.cause.id);
  });

  it('starts with the next change when it is called in a handler', () => {
    let changes;
    observe({ Cart: { count: true } }, () => {
      changes = startTrace();
      publish('Log', { lines: 1 });
    });
    publish('Cart', { count: 1 });
    expect(changes.map(({ source, cause }) => [source, cause.source])).to.eql([['Log', 'Cart']]);
  });

  it('marks catching up, which concerns only the newcomer', () => {
    publish('Cart', { count: 1 });
    observe({ Cart: { count: true } }, ignore, { name: 'Early' });
    const changes = startTrace();
    observe({ Cart: { count: true } }, ignore, { name: 'Late', catchUp: true });
    expect(changes.map((change) => [change.catchUp, ...summarise(change)])).to.eql([
      [true, 'Late.count delivered 1'],
    ]);
  });

  it('marks the change that the loop guard stopped', () => {
    observe({ Ping: { n: true } }, (appState, source, { n }) => publish('Ping', { n: n + 1 }));
    const changes = startTrace();
    publish('Ping', { n: 0 });
    expect(changes.filter(({ stopped }) => stopped)).to.eql([changes.at(-1)]);
    expect(changes.at(-1).outcomes).to.eql([]);
    expect(takeErrors()).to.have.length(1);
  });

  it('lets the loop guard end a listener that publishes on every change', () => {
    afterTest(trace(({ id }) => publish('Log', { id })));
    publish('Cart', { count: 1 });
    expect(
      takeErrors()
        .map(({ message }) => message)
        .join(),
    ).to.match(/loop: Log → Log/);
  });

  it('reports a listener that throws, and keeps it', () => {
    afterTest(trace(({ id }) => fail(id)));
    publish('Cart', { count: 1 });
    publish('Cart', { count: 2 });
    expect(takeErrors().map(({ cause }) => cause)).to.eql([1, 2]);
  });

  it('treats any string as a name or key', () => {
    const changes = startTrace();
    for (const name of AWKWARD_NAMES) {
      observe({ [name]: { [name]: true } }, ignore, { name });
      publish(name, {});
      publish(name, { [name]: 1 });
    }
    expect(changes.flatMap(summarise)).to.eql(
      AWKWARD_NAMES.flatMap((name) => [
        `${name}.${name} unchanged 1`,
        `${name}.${name} delivered 1`,
      ]),
    );
  });

  it('leaves no listener once stopped, and stops only its own use of a function', () => {
    const sources = [];
    const listener = ({ source }) => sources.push(source);
    const stops = [trace(listener), trace(listener)];
    stops[0]();
    publish('First', {});
    stops[1]();
    publish('Second', {});
    expect(sources).to.eql(['First']);
    expect(listenerCount()).to.equal(0);
  });

  it('keeps no instance alive through the changes that it gave', async function () {
    if (!globalThis.gc) this.skip();
    wire({ Badge: { Cart: { count: true } } }, { catchUp: true });
    const changes = startTrace();
    const reference = await (async () => {
      publish('Cart', { count: 1 });
      const badge = await mount(observerClass('Badge'));
      publish('Cart', { count: 2 });
      badge.remove();
      return new WeakRef(badge);
    })();
    await until(async () => {
      await nextTask();
      await gc({ type: 'major', execution: 'async' });
      return !reference.deref();
    });
    expect(changes).to.have.length(3);
  });

  it('keeps no root of the store alive through an error that it gave', async function () {
    if (!globalThis.gc) this.skip();
    let root;
    observe({ Cart: { count: true } }, (appState) => {
      root = new WeakRef(appState);
      throw new Error('handler');
    });
    const changes = startTrace();
    publish('Cart', { count: 1 });
    forget('Cart');
    expect(takeErrors().length).to.equal(1);
    await until(async () => {
      await nextTask();
      await gc({ type: 'major', execution: 'async' });
      return !root.deref();
    });
    expect(changes[0].outcomes[0].error.message).to.equal('handler');
  });

  it('agrees with what validators and handlers really saw', () => {
    const keys = fc.constantFrom('a', 'b', 'c');
    const rule = fc.tuple(fc.constantFrom('change', 'always'), fc.constantFrom('pass', 'refuse'));
    const observers = fc.array(fc.dictionary(keys, rule), { maxLength: 4 });
    const patches = fc.array(fc.dictionary(keys, fc.constantFrom(0, 1, NaN, undefined)));
    const changes = startTrace();

    const property = fc.property(observers, patches, (observers, patches) => {
      reset({ rules: true });
      let seen;
      for (const [index, rules] of observers.entries()) {
        const recording = Object.entries(rules).map(([key, [mode, answer]]) => {
          const validator = () => seen.set(`O${index}.${key}`, 'refused') && answer === 'pass';
          return [key, [mode, validator]];
        });
        const handler = (appState, source, diff) => {
          for (const key of Object.keys(diff)) seen.set(`O${index}.${key}`, 'delivered');
        };
        observe({ Source: Object.fromEntries(recording) }, handler, { name: `O${index}` });
      }
      const ids = observers.flatMap((rules, index) =>
        Object.keys(rules).map((key) => `O${index}.${key}`),
      );
      for (const patch of patches) {
        seen = new Map(ids.map((id) => [id, 'unchanged']));
        publish('Source', patch);
        expect(summarise(changes.pop())).to.have.members(
          Array.from(seen, ([id, outcome]) => `${id} ${outcome} 1`),
        );
      }
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });

  it('rejects a listener that is no function', () => {
    expect(() => trace('log')).to.throw(TypeError, 'listener must be a function, but got "log"');
    expect(listenerCount()).to.equal(0);
  });
});
