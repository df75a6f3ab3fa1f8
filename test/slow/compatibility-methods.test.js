/** Methods, lists and contracts, on a page that also has a release from before them. */
import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import { describeInBrowser, ordersOf } from '../support/compatibility/suite.js';

const CLASSES = ['element', 'class'];

/** Runs in the browser. Loads both copies, as `release` and `build`, and defines the tests' helpers. */
function load(order) {
  for (const copy of order) self[copy === 'build' ? copy : 'release'] = bundles[copy]();

  self.logs = (label, result) => (value) => (log.push(`${label} ${value}`), result);

  const isOf = (type) => (value) =>
    typeof value === type ? { value } : { issues: [{ message: `expected a ${type}` }] };
  for (const type of ['number', 'string'])
    self[type] = { '~standard': { version: 1, vendor: 'test', validate: isOf(type) } };

  /** Takes the reports out of `errors`, each up to its details. */
  self.takeReports = () => errors.splice(0).map((text) => text.slice(8).split(/ \(|\. /)[0]);
}

function methodsBeside(run, version) {
  it("calls the methods of the release's classes, before their handlers", async () => {
    const log = await run(async (kinds) => {
      release.publish('Shop', { n: 1 });
      for (const kind of kinds) {
        const n = [{ call: 'second' }, { call: 'first', map: (n) => n * 10 }];
        const rules = { n, viewed: { call: 'first' }, other: true };
        build.wire({ [kind]: { Shop: rules } }, { catchUp: true });
        const methods = { first: logs(`${kind} first`), second: logs(`${kind} second`) };
        await release.mount[kind]({ name: kind, methods, handler: hear(kind) });
      }
      release.publish('Shop', { n: 2, other: 1 });
      build.emit('Shop', 'viewed', 'fern');
      return log;
    }, CLASSES);
    const byEach = (...calls) => CLASSES.flatMap((kind) => calls.map((call) => `${kind} ${call}`));
    assert.deepEqual(log, [
      ...byEach('second 1', 'first 10'),
      ...byEach('second 2', 'first 20', 'hears Shop other=1'),
      ...byEach('first fern'),
    ]);
  });

  it("has the release's classes answer a waiting request by method, on their instance", async () => {
    const found = await run(async (kinds) => {
      const replies = [];
      for (const kind of kinds) {
        build.wire({ [kind]: { Shop: { [kind]: { answer: 'add' } } } });
        replies.push(build.request('Shop', kind, 2));
        const methods = {
          add(n) {
            return this.state.base + n;
          },
        };
        await release.mount[kind]({ name: kind, state: { base: 5 }, methods, handler: hear(kind) });
      }
      return { log, replies: await Promise.all(replies) };
    }, CLASSES);
    assert.deepEqual(found, { log: [], replies: [7, 7] });
  });

  it("reports a method that the release's element only has from HTMLElement", async () => {
    const found = await run(async () => {
      build.wire({ Cart: { Shop: { n: { call: 'remove' } } } });
      const { element } = await release.mount.element({ name: 'Cart' });
      release.publish('Shop', { n: 1 });
      return { isConnected: element.isConnected, reports: errors.splice(0) };
    });
    assert.equal(found.isConnected, true);
    assert.equal(found.reports.length, 1);
    assert.match(found.reports[0], /Cart has no method "remove"/);
  });

  it("gives a list's into to each of the release's kinds, beside a new method", async () => {
    const found = await run(async () => {
      const mounted = await mountEach(release, (kind) => {
        const n = [{ into: 'a' }, { call: 'note' }, { into: 'b', map: (n) => n * 10 }];
        build.wire({ [kind]: { Shop: { n } } });
        build.exposeMethods(kind, { note: logs('note') });
        // The state of 2.0.0 cannot be set from outside, so there the handler gets the values.
        const handler = (_appState, _source, diff, setState) => (log.push('diff'), setState(diff));
        return { name: kind, state: { a: 0, b: 0 }, handler };
      });
      release.publish('Shop', { n: 2 });
      await untilAllHave(mounted, { a: 2, b: 20 });
      return log.toSorted();
    });
    const diffs = version === '2.0.0' ? ['diff', 'diff', 'diff'] : [];
    assert.deepEqual(found, [...diffs, 'note 2', 'note 2', 'note 2']);
  });

  it("leaves the release's tools working", async () => {
    const found = await run(async () => {
      const n = [{ into: 'n' }, { call: 'note' }];
      build.wire({ Cart: { Shop: { n, viewed: { call: 'note' }, add: { answer: 'add' } } } });
      build.exposeMethods('Cart', { note: logs('note'), add: (n) => n + 1 });
      await build.mount.hook({ name: 'Cart', state: { n: 0 } });
      const { changes } = release.record();
      const traced = [];
      release.trace((change) => traced.push(change));
      release.connectReduxDevTools();
      release.publish('Shop', { n: 1 });
      build.emit('Shop', 'viewed', 'fern');
      const reply = await build.request('Shop', 'add', 1);
      await until(() => build.store.getState().Cart);
      const { observers } = release.describeWiring();
      return {
        reply,
        calls: log.filter((entry) => entry.startsWith('note')),
        recorded: changes.filter(({ state }) => state?.n === 1).map(({ source }) => source),
        traced: traced.filter(({ state }) => state?.n === 1).map(({ source }) => source),
        observers: [...new Set(observers.map(({ name }) => name))],
        problems: release.diagnose().filter(({ severity }) => severity !== 'info'),
      };
    });
    assert.deepEqual(found, {
      reply: 2,
      calls: ['note 1', 'note fern'],
      recorded: ['Shop', 'Cart'],
      traced: ['Shop', 'Cart'],
      observers: ['Cart'],
      problems: [],
    });
  });

  if (version === '2.0.0') return;

  it("takes the release's events and requests to new methods", async () => {
    const found = await run(async () => {
      build.wire({ Cart: { Shop: { viewed: { call: 'note' }, add: { answer: 'add' } } } });
      const early = release.request('Shop', 'add', 1);
      build.exposeMethods('Cart', {
        note: logs('note'),
        add: (n) => (n ? n * 10 : JSON.parse('')),
      });
      release.emit('Shop', 'viewed', 'fern');
      const replies = [await early, await release.request('Shop', 'add', 2)];
      const failure = await release.request('Shop', 'add', 0).catch((error) => error);
      return { log, replies, failure: [failure.code, failure.cause.name] };
    });
    assert.deepEqual(found, {
      log: ['note fern'],
      replies: [10, 20],
      failure: ['failed', 'SyntaxError'],
    });
  });
}

function contractsBeside(run, version) {
  it('checks what the release publishes, before and after the call', async () => {
    const reports = await run(() => {
      release.publish('Cart', { count: '1', total: 1 });
      build.checkContracts({ Cart: { state: { count: number, total: number } } });
      release.publish('Cart', { total: '2' });
      return takeReports();
    });
    assert.deepEqual(reports, [
      'The value of Cart.count breaks the contract of Cart',
      'The value of Cart.total breaks the contract of Cart',
    ]);
  });

  it("checks the values and the missing keys of each of the release's kinds", async () => {
    const reports = await run(async () => {
      for (const [name, mount] of Object.entries(release.mount)) {
        build.checkContracts({ [name]: { state: { count: number, total: number } } });
        await (await mount({ name, state: { quantity: 0, total: 0 } })).setState({ total: '1' });
      }
      return takeReports();
    });
    assert.deepEqual(
      reports,
      [...CLASSES, 'hook'].flatMap((name) => [
        `The value of ${name}.count is missing, which breaks the contract of ${name}`,
        `The value of ${name}.total breaks the contract of ${name}`,
      ]),
    );
  });

  it("accepts a missing key that another of the release's instances starts with", async () => {
    const reports = await run(async () => {
      for (const [name, mount] of Object.entries(release.mount)) {
        build.checkContracts({ [name]: { state: { count: number, total: number } } });
        await mount({ name, state: { count: 0 } });
        await (await mount({ name, state: { total: 0 } })).setState({ total: 1 });
      }
      return takeReports();
    });
    assert.deepEqual(reports, []);
  });

  it("checks the release's rules, present and future", async () => {
    const reports = await run(async () => {
      release.wire({ Badge: { Cart: { cuont: true, count: true } } });
      build.checkContracts({ Cart: { state: { count: number } } });
      release.observe({ Cart: { conut: true } }, () => {}, { name: 'Log' });
      await release.mount.element({ name: 'Header', rules: { Cart: { cont: true } } });
      release.showValue('Cart', 'counts');
      release.showValue('Cart', 'count');
      return errors.splice(0);
    });
    const faults = reports.map((text) => text.match(/names "(\w+)".*The closest is "count"/)?.[1]);
    assert.deepEqual(faults, ['cuont', 'conut', 'cont', 'counts']);
    assert.match(reports[2], /Header's rule for Cart\.cont/);
  });

  it("checks the argument and the result of a method of the release's class", async () => {
    const reports = await run(async () => {
      build.checkContracts({ Cart: { inputs: { add: { payload: number, reply: number } } } });
      build.wire({ Cart: { Shop: { add: { answer: 'add' } } } });
      await release.mount.class({ name: 'Cart', methods: { add: (value) => value } });
      await build.request('Shop', 'add', 'fern');
      return takeReports();
    });
    assert.deepEqual(reports, [
      'The value that the rule for Shop.add gives Cart.add breaks the contract of Cart',
      'The result of Cart.add breaks the contract of Cart',
    ]);
  });

  if (version === '2.0.0') return;

  it("checks the release's payloads and replies, and changes neither", async () => {
    const found = await run(async () => {
      const events = { viewed: string, add: { payload: number, reply: number } };
      build.checkContracts({ Shop: { events } });
      release.emit('Shop', 'viewed', 1);
      const reply = release.request('Shop', 'add', 'fern');
      release.observe({ Shop: { add: { answer: true } } }, async (_, source, { add }) => add);
      await until(() => errors.length >= 3);
      return { reply: await reply, reports: takeReports() };
    });
    assert.deepEqual(found, {
      reply: 'fern',
      reports: [
        'The payload of Shop.viewed breaks the contract of Shop',
        'The payload of Shop.add breaks the contract of Shop',
        'The reply to Shop.add breaks the contract of Shop',
      ],
    });
  });
}

for (const version of ['2.0.0', '2.1.0']) {
  const options = { entry: 'components', copies: [version, 'build'], buildEntry: 'contracts' };
  describeInBrowser(`methods and contracts beside ${version}`, options, (run) => {
    for (const order of ordersOf(version)) {
      describe(`${order[0]} loads first`, () => {
        beforeEach(() => run(load, order));
        methodsBeside(run, version);
        contractsBeside(run, version);
      });
    }
  });
}
