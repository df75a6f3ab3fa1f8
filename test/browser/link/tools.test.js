/** What the tools make of requests that cross. */
import { expect } from '@open-wc/testing';
import { observe, request, wire } from 'strux/core';
import { diagnose, trace } from 'strux/devtools';
import { afterTest } from '../support/page.js';
import { linkToTest, message } from './support/port.js';

function traceRequests() {
  const records = [];
  afterTest(
    trace(({ kind, status, fromLink, outcomes }) => {
      if (kind !== 'request') return;
      records.push([status, fromLink, outcomes.map(({ outcome }) => outcome)]);
    }),
  );
  return records;
}

async function answering() {
  const { exchange } = linkToTest({ receive: ['Shop'], requests: ['Shop'] });
  const [hello] = await exchange(message('forget', 'Shop'));
  const ask = (id, ...details) =>
    exchange(message('request', hello[5].id, 'line', id, 'Shop', 'add', 1, ...details));
  return { ask, exchange };
}

describe('trace', () => {
  it('says again why a request waits once the other end has declined it', async () => {
    wire({ Cart: { Shop: { add: { answer: true } } } });
    const { exchange } = linkToTest({ send: ['Shop'], requests: ['Shop'] });
    await exchange(
      message('hello', 'test', ['Shop'], { id: 'desk', answers: [['Shop', ['add']]] }),
    );
    const records = traceRequests();
    void request('Shop', 'add', 1);
    const [[, , , , line, id]] = await exchange();
    await exchange(message('decline', line, id));
    expect(records).to.eql([
      ['taken', undefined, []],
      ['waiting', undefined, ['no-observer']],
    ]);
  });

  it("marks another end's requests, and blames no answerer for one that is only heard", async () => {
    observe({ Shop: { add: { answer: true } } }, () => {});
    const { ask } = await answering();
    const records = traceRequests();
    await ask(0);
    await ask(1);
    expect(records).to.eql([
      ['dropped', true, []],
      ['answered', true, ['delivered']],
    ]);
  });

  it('does not call an answerer absent while its claim waits, or if another end wins', async () => {
    observe({ Shop: { add: { answer: true } } }, () => {});
    const { ask, exchange } = await answering();
    const records = traceRequests();
    await ask(1, { waits: true });
    await exchange(message('withdraw', 'line', 1));
    expect(records).to.eql([
      ['waiting', true, []],
      ['dropped', true, []],
    ]);
  });
});

describe('diagnose', () => {
  it("reports another end's request only while it waits", async () => {
    const unanswered = () => diagnose().filter(({ code }) => code === 'unanswered-request');
    const { ask, exchange } = await answering();
    await ask(0);
    expect(unanswered()).to.eql([]);
    await ask(1, { waits: true });
    expect(unanswered()).to.have.length(1);
    await exchange(message('withdraw', 'line', 1));
    expect(unanswered()).to.eql([]);
  });
});
