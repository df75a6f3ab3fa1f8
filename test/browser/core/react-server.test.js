import { expect } from '@open-wc/testing';
import * as core from '../../../src/core/react-server.ts';
import * as lit from '../../../src/react-server.ts';
import * as react from '../../../react-bridge/react-server.ts';
import { nextTask, takeWarnings } from '../support/page.js';

const { observe, publish, wire } = core;
const rules = { Cart: { count: true } };

describe('the entries for the react-server condition', () => {
  afterEach(() => delete globalThis[Symbol.for('strux.warnedOfServerWiring')]);

  it('differ from the ordinary ones in wire alone', async () => {
    for (const [server, ordinary] of [
      [core, await import('strux/core')],
      [lit, await import('strux')],
      [react, await import('strux/react-bridge')],
    ]) {
      expect({ ...server }).to.eql({ ...ordinary, wire });
    }
  });

  it('warn once of rules for nobody on the server, with the fix', async () => {
    wire({ Badge: rules });
    wire({ Total: rules });
    await nextTask();
    const warnings = takeWarnings();
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/"Badge".*'use client'/);
  });

  it("wire the server's own observers, without a warning", async () => {
    const heard = [];
    wire({});
    const takeBack = wire({ Audit: rules });
    observe({}, (_appState, _source, diff) => heard.push(diff), { name: 'Audit' });
    publish('Cart', { count: 1 });
    takeBack();
    publish('Cart', { count: 2 });
    await nextTask();
    expect(heard).to.eql([{ count: 1 }]);
    expect(takeWarnings()).to.eql([]);
  });
});
