import { expect } from '@open-wc/testing';
import { StruxElement, clear, emit, observe, publish, request, store, wire } from 'strux';
import { record, reset } from 'strux/testing';
import { connect } from '../support/lit.js';
import { afterTest, container, takeErrors } from '../support/page.js';
import { listen } from '../../../src/core/page/reports.ts';

const count = { Cart: { count: true } };

function startRecording() {
  const recording = record();
  afterTest(recording.stop);
  return recording;
}

describe('reset', () => {
  it('empties the store and what absent observers remember, and keeps rules', async () => {
    class Badge extends StruxElement {
      componentTakesState() {}
    }
    Badge.takesStateWhen(count, { catchUp: true });
    const badge = await connect(Badge);
    publish('Cart', { count: 1 });
    badge.remove();
    const { deliveries } = startRecording();
    reset();
    expect(store.getState()).to.eql({});
    publish('Cart', { count: 1 });
    container().append(badge);
    expect(deliveries).to.eql([{ observer: 'Badge', source: 'Cart', diff: { count: 1 } }]);
  });

  it('drops class, wired and plain rules on request', async () => {
    class Badge extends StruxElement {
      componentTakesState() {}
    }
    Badge.takesStateWhen(count);
    wire({ Badge: { Cart: { total: true } } });
    const stop = observe(count, () => {}, { name: 'Plain' });
    await connect(Badge);
    const { deliveries } = startRecording();
    reset({ rules: true });
    wire({ Plain: count, Badge: { Cart: { tax: true } } });
    publish('Cart', { count: 1, total: 1, tax: 1 });
    stop();
    expect(deliveries).to.eql([{ observer: 'Badge', source: 'Cart', diff: { tax: 1 } }]);
  });

  it('rejects options that are no object', () => {
    expect(() => reset(true)).to.throw(TypeError, /an object, but got true/);
  });
});

describe('record', () => {
  it('lists changes and handler calls as plain data until it is stopped', async () => {
    class Deaf extends StruxElement {}
    Deaf.takesStateWhen(count);
    await connect(Deaf);
    observe({ Cart: { count: () => false } }, () => {});
    const { changes, deliveries, stop } = startRecording();
    publish('Cart', { count: 1 });
    observe(count, (_appState, _source, diff) => delete diff.count, { catchUp: true });
    publish('Cart', { total: 2 });
    stop();
    publish('Cart', { count: 3 });
    expect(changes).to.eql([
      { source: 'Cart', state: { count: 1 }, previous: {} },
      { source: 'Cart', state: { count: 1, total: 2 }, previous: { count: 1 } },
    ]);
    expect(deliveries).to.eql([{ observer: null, source: 'Cart', diff: { count: 1 } }]);
  });

  it('lists each event and request once, heard or not, and apart from changes', async () => {
    const { changes, events, deliveries } = startRecording();
    emit('Shop', 'viewed');
    const reply = request('Shop', 'add', 2);
    observe({ Shop: { add: { answer: true } } }, () => {}, { name: 'Cart' });
    await reply;
    expect(events).to.eql([
      { source: 'Shop', key: 'viewed', payload: true },
      { source: 'Shop', key: 'add', payload: 2, kind: 'request' },
    ]);
    expect(deliveries).to.eql([{ observer: 'Cart', source: 'Shop', diff: { add: 2 } }]);
    expect(changes).to.eql([]);
  });

  it('lists a clear as a change', () => {
    publish('Cart', { count: 1 });
    const { changes } = startRecording();
    clear('Cart');
    expect(changes).to.eql([{ source: 'Cart', state: {}, previous: { count: 1 }, kind: 'clear' }]);
  });

  it("is not disturbed by another of the runtime's listeners that throws", () => {
    const listener = ([type]) => {
      if (type === 'change') throw new Error('boom');
    };
    afterTest(listen(listener));
    const { changes } = startRecording();
    publish('Cart', { count: 1 });
    expect(changes).to.have.length(1);
    expect(takeErrors().map(({ cause }) => cause.message)).to.eql(['boom']);
  });
});
