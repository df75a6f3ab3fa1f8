import { expect } from '@open-wc/testing';
import { StruxElement, forget, observe, publish, store } from 'strux';
import { connect } from '../support/lit.js';

class Row extends StruxElement {}

async function setRows(rows, count) {
  for (const row of rows) row.setState({ count });
  await rows.at(-1).updateComplete;
}

describe('changes that nobody watches', () => {
  let rows;
  beforeEach(async () => {
    const names = ['First', 'Second'];
    rows = await Promise.all(names.map((name) => connect(Row, { 'strux-name': name })));
    await setRows(rows, 1);
  });
  const both = (count) => ({ First: { count }, Second: { count } });

  it('are in the store when it is read, and leave earlier states as they were', async () => {
    const first = store.getState();
    await setRows(rows, 2);
    await setRows(rows, 3);
    expect([first, store.getState()]).to.eql([both(1), both(3)]);
    expect(store.getState()).to.equal(store.getState());
  });

  it("are in the next handler's state, which later ones leave as it was", async () => {
    const states = [];
    observe({ Cart: { count: true } }, (appState) => states.push(appState));
    publish('Cart', { count: 1 });
    await setRows(rows, 2);
    expect(states).to.eql([{ ...both(1), Cart: { count: 1 } }]);
  });

  it('are there to catch up on, and to forget', async () => {
    const states = [];
    observe({ First: { count: true } }, (appState) => states.push(appState), { catchUp: true })();
    await setRows(rows, 2);
    store.dispatch({ type: 'other' });
    forget('First');
    expect([...states, store.getState()]).to.eql([both(1), { Second: { count: 2 } }]);
  });

  it("each reach a subscriber to the store's observable", async () => {
    const states = [];
    const { unsubscribe } = store['@@observable']().subscribe({
      next: (state) => states.push(state),
    });
    await setRows(rows, 2);
    unsubscribe();
    expect(states).to.eql([both(1), { ...both(2), Second: { count: 1 } }, both(2)]);
  });
});
