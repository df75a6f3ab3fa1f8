/** In one operation each mounted element changes, and publishes under a name that the store lacks. */
import { html } from 'lit';
import { store, StruxElement } from 'strux';
import { reset } from 'strux/testing';
import { nextTask } from '../next-task.js';
import { expectStored, numbered, repeat } from './job.js';

class Row extends StruxElement {
  static struxName = 'Row';
  static properties = { count: { state: true } };

  constructor() {
    super();
    this.count = 0;
  }

  render() {
    return html`<span>${this.count}</span>`;
  }
}

export async function prepare(contender, { size }) {
  customElements.define('bench-row', Row);
  document.body.hidden = true;
  const names = numbered('Row/', size);
  const rows = names.map((name) => {
    const row = new Row();
    row.setAttribute('strux-name', name);
    return document.body.appendChild(row);
  });
  await nextTask();
  let value = 0;

  return repeat(async () => {
    reset();
    value++;
    const start = performance.now();
    for (const row of rows) row.count = value;
    await nextTask();
    // No work may be put off until the clock has stopped.
    store.getState();
    const elapsed = performance.now() - start;
    expectStored(names, value);
    return elapsed;
  });
}
