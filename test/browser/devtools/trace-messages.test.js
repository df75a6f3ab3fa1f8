import { expect } from '@open-wc/testing';
import { clear, emit, observe, publish, select, wire } from 'strux/core';
import { reset } from 'strux/testing';
import { takeErrors, until } from '../support/page.js';
import { ask, ignore, mount, sourceClass, startTrace } from './parts.js';

const answerAdd = { Shop: { add: { answer: true } } };
const fates = ({ outcomes }) => outcomes.map(({ observer, outcome }) => `${observer} ${outcome}`);

/** What the listener saw at each call, since a request's object is updated. */
function traceProgress() {
  const calls = [];
  const traced = startTrace((change) => calls.push([change.status, ...fates(change)]));
  return { calls, traced };
}

describe('trace', () => {
  it('gives an event its kind, and the outcomes of only the rules that hear it', () => {
    observe({ Shop: { viewed: true, items: true } }, ignore, { name: 'Log' });
    observe({ Shop: { viewed: () => false } }, ignore, { name: 'Picky' });
    observe({ Shop: { viewed: { into: 'last' } } }, ignore, { name: 'Recent' });
    observe({ Shop: { viewed: { answer: true } } }, ignore, { name: 'Answerer' });
    select('Shop', 'viewed').subscribe(ignore);
    wire({ Lazy: { Shop: { viewed: true } } });
    const traced = startTrace();
    emit('Shop', 'viewed', 7);
    expect(traced).to.have.length(1);
    expect(traced[0]).to.deep.include({
      kind: 'event',
      key: 'viewed',
      payload: 7,
      state: { viewed: 7 },
    });
    expect(fates(traced[0])).to.eql([
      'Log delivered',
      'Picky refused',
      'Recent delivered',
      'Lazy no-observer',
    ]);
  });

  it("leaves the rules for messages out of a change's outcomes, and its fields as they are", () => {
    wire({ Cart: answerAdd, Log: { Shop: { viewed: true } } });
    emit('Shop', 'viewed');
    const traced = startTrace();
    publish('Shop', { items: 1 });
    expect(traced[0]).to.have.all.keys(
      'id source state previous cause catchUp stopped outcomes'.split(' '),
    );
    expect(traced[0].outcomes).to.eql([]);
  });

  it('tells once of a request that is answered at once', async () => {
    observe(answerAdd, ignore, { name: 'Cart' });
    observe(answerAdd, ignore, { name: 'Second' });
    const traced = startTrace();
    await ask('Shop', 'add', 1);
    expect(traced).to.have.length(1);
    expect(traced[0]).to.deep.include({
      kind: 'request',
      status: 'answered',
      outcomes: [
        { observer: 'Cart', key: 'add', outcome: 'delivered', instances: 1, answers: true },
      ],
    });
  });

  it('follows a request from waiting to its reply in one object, which is the cause of its effects', async () => {
    wire({ Cart: answerAdd });
    observe({ Shop: { add: true } }, ignore, { name: 'Log' });
    const { calls, traced } = traceProgress();
    const reply = ask('Shop', 'add');
    observe({ Shop: { add: { answer: () => false } } }, ignore, { name: 'Picky' })();
    observe({}, async () => publish('Cart', { count: 1 }), { name: 'Cart' });
    await reply;
    expect(calls.filter(([status]) => status)).to.eql([
      ['waiting', 'Log delivered', 'Cart no-observer'],
      ['waiting', 'Log delivered', 'Picky refused', 'Cart no-observer'],
      ['taken', 'Log delivered', 'Cart delivered'],
      ['answered', 'Log delivered', 'Cart delivered'],
    ]);
    const [asked, effect, ...others] = new Set(traced);
    expect(effect.cause).to.eql({ id: asked.id, source: 'Shop' });
    expect(others).to.eql([]);
  });

  it('shows the hand-over of a request that is older than the trace', () => {
    void ask('Shop', 'add');
    const { calls } = traceProgress();
    observe(answerAdd, ignore, { name: 'Cart' });
    expect(calls).to.eql([['answered', 'Cart delivered']]);
  });

  for (const [how, handler] of Object.entries({
    throws: () => null.throws,
    rejects: async () => null.throws,
  })) {
    it(`shows a request as failed if its answerer ${how}`, async () => {
      observe(answerAdd, handler, { name: 'Cart' });
      const { calls, traced } = traceProgress();
      const error = await ask('Shop', 'add');
      expect(calls.at(-1)).to.eql(['failed', 'Cart threw']);
      expect(traced[0].error).to.equal(error);
      expect(traced[0].outcomes[0].error).to.equal(error.cause);
    });
  }

  it('says why a request waited, and that it ran out of time or was dropped', async () => {
    wire({ Cart: answerAdd });
    await mount(sourceClass('Cart'));
    const { calls } = traceProgress();
    await ask('Shop', 'add', 1, { timeout: 1 });
    void ask('Shop', 'add');
    reset();
    expect(calls).to.eql(
      ['waiting', 'failed', 'waiting', 'dropped'].map((status) => [status, 'Cart no-handler']),
    );
  });

  it('comes to an end if its listener asks at each call', async () => {
    observe(answerAdd, ignore);
    const traced = startTrace(() => traced.length < 5000 && void ask('Shop', 'add'));
    void ask('Shop', 'add');
    await until(() => takeErrors().length);
    expect(traced.length).to.be.below(200);
    expect(traced.at(-1)).to.include({ stopped: true, status: 'failed' });
  });

  it('gives a clear its kind', () => {
    publish('Session', { user: 'ada' });
    observe({ Session: { user: true } }, ignore, { name: 'Header' });
    const traced = startTrace();
    clear('Session');
    expect(traced).to.have.length(1);
    expect(traced[0]).to.deep.include({ kind: 'clear', state: {}, previous: { user: 'ada' } });
    expect(fates(traced[0])).to.eql(['Header delivered']);
  });
});
