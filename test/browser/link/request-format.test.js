/** The messages of events, requests and clears, written out in full. */
import { expect } from '@open-wc/testing';
import { clear, emit, observe, publish, request, store } from 'strux/core';
import { link } from 'strux/link';
import { runtime } from '../../../src/core/runtime.ts';
import { takeErrors } from '../support/page.js';
import { linkToTest, message, stateMessages } from './support/port.js';

async function asking(keys = []) {
  const { exchange } = linkToTest({ send: ['Shop'], requests: ['Shop'] });
  await exchange(message('hello', 'test', ['Shop'], { id: 'desk', answers: [['Shop', keys]] }));
  return exchange;
}

async function answering() {
  const heard = [];
  const note = (_, source, diff) => heard.push([source, diff]);
  const rules = { add: { answer: true }, viewed: true };
  observe({ Shop: rules, News: rules, Secret: rules }, note);
  const { exchange } = linkToTest({ receive: ['Shop', 'News'], requests: ['Shop'] });
  const [hello] = await exchange(...stateMessages('Shop', { n: 1 }), message('forget', 'News'));
  return { exchange, heard, desk: hello[5] };
}

const failureOf = (reply) => reply.catch((error) => error);

describe('the asking end', () => {
  it('posts an event and a clear', async () => {
    const exchange = await asking();
    emit('Shop', 'viewed', 1);
    emit('Shop', 'viewed', new Date(0));
    emit('Secret', 'viewed', 1);
    publish('Shop', { n: 1 });
    clear('Shop');
    clear('Secret');
    expect(await exchange()).to.eql([
      message('event', 'Shop', 'viewed', 1),
      message('notice', 'event', ['Shop', 'viewed']),
      message('event', 'Shop', 'viewed', new Date(0)),
      message('change', 'Shop', { n: 1 }),
      message('forget', 'Shop', { clear: true }),
    ]);
  });

  it('counts only changes, and from nothing after a clear', async () => {
    const exchange = await asking();
    await exchange(message('doubt', 'test'));
    publish('Shop', { n: 1 });
    emit('Shop', 'viewed', 1);
    void request('Shop', 'add', 1);
    publish('Shop', { n: 2 });
    clear('Shop');
    publish('Shop', { n: 3 });
    const counts = (await exchange()).filter(([, , type]) => type === 'count');
    expect(counts.map((parts) => parts[4])).to.eql([1, 2, 1]);
  });

  it('grants a request that is claimed, and takes no reply before that, nor a malformed one', async () => {
    const exchange = await asking();
    const reply = request('Shop', 'add', 1);
    const [posted] = await exchange();
    const [, , , , line, id] = posted;
    expect(posted).to.eql(message('request', 'desk', line, id, 'Shop', 'add', 1, { waits: true }));
    const grant = [message('grant', line, id)];
    expect(await exchange(message('reply', line, id, 'early'), message('claim', line, id))).to.eql(
      grant,
    );
    expect(await exchange(message('decline', line, id), message('claim', line, id))).to.eql(grant);
    await exchange(
      message('reply', line, id),
      message('reply', 'other', id, 'wrong'),
      message('failure', line, id, { code: 'timeout' }),
      message('failure', line, id, { code: 'failed', message: 7 }),
      message('bye', 'test', 'desk'),
      message('hello', 'test', [], { id: 'next', answers: [['Shop']] }),
      message('reply', line, id, 'right'),
    );
    expect(await reply).to.equal('right');
  });

  it("takes a failure with or without the error's name and code, and ignores malformed ones", async () => {
    const exchange = await asking(['add']);
    for (const { fields, expected } of [
      { fields: {}, expected: ['Error', undefined] },
      { fields: { name: 'TypeError', errorCode: 7 }, expected: ['TypeError', 7] },
      { fields: { name: [], errorCode: {} }, expected: ['Error', undefined] },
    ]) {
      const failure = failureOf(request('Shop', 'add', 1));
      const [[, , , , line, id]] = await exchange();
      await exchange(message('failure', line, id, { code: 'failed', message: 'No', ...fields }));
      const { cause } = await failure;
      expect([cause.message, cause.name, cause.code]).to.eql(['No', ...expected]);
    }
  });

  it('rejects a request whose reply cannot be read', async () => {
    const exchange = await asking(['add']);
    const failure = failureOf(request('Shop', 'add', 1));
    const [[, , , , line, id]] = await exchange();
    await exchange(message('notice', 'reply', [line, id]), null);
    expect((await failure).message).to.contain('ran, but its reply cannot be rebuilt');
  });

  it('disconnects what a page had taken once its successor says hello', async () => {
    const exchange = await asking(['add']);
    const failure = failureOf(request('Shop', 'add', 1));
    await exchange(message('hello', 'next', [], { id: 'next', answers: [['Shop', ['add']]] }));
    expect((await failure).code).to.equal('disconnected');
  });

  it('lists only names that it sends or receives', () => {
    const open = (requests) => () => link(new MessageChannel().port1, { send: ['Shop'], requests });
    expect(open('Shop')).to.throw(TypeError, 'link\'s requests must be an array, but got "Shop"');
    expect(open(['Shp'])).to.throw(TypeError, 'also in send or receive, but got "Shp"');
  });
});

describe('the answering end', () => {
  it('says what it answers, replies when granted, and claims otherwise', async () => {
    const { exchange, desk } = await answering();
    expect(desk.answers).to.eql([['Shop', ['add']]]);
    const ask = (id, ...rest) => message('request', desk.id, 'line', id, 'Shop', ...rest);
    expect(
      await exchange(
        ask(0, 'add', 1),
        ask(1, 'add', 1),
        ask(2, 'unknown', 1),
        ask(3, 'add', 1, { waits: true }),
        message('grant', 'line', 3),
        message('grant', 'line', 3),
      ),
    ).to.eql([
      message('reply', 'line', 1, 1),
      message('decline', 'line', 2),
      message('claim', 'line', 3),
      message('reply', 'line', 3, 2),
    ]);
  });

  it('takes nothing under other names, and nothing malformed', async () => {
    const { exchange, heard, desk } = await answering();
    publish('Secret', { pin: 1 });
    const ask = (...rest) => message('request', desk.id, 'line', ...rest);
    const posted = await exchange(
      message('event', 'Secret', 'viewed', 1),
      message('event', 'Shop', 'viewed'),
      message('event', 'Shop', ['viewed'], 1),
      message('event', 'Shop', 'viewed', 1, { relays: -1 }),
      message('forget', 'Secret', { clear: true }),
      message('forget', 'Shop', { clear: true, chain: 1 }),
      message('request', 'other', 'line', 1, 'Shop', 'add', 1),
      ask(1, 'Secret', 'add', 1),
      ask(1, 'News', 'add', 1),
      ask(0, 'News', 'viewed', 1),
      ask('1', 'Shop', 'add', 1),
      ask(1, 'Shop', '', 1),
      ask(1, 'Shop', 'add'),
      ask(1, 'Shop', 'add', 1, { waits: 1 }),
      message('notice', 'constructor', []),
      message('notice', 'event', 7),
    );
    expect([posted, heard, runtime.requests.size]).to.eql([[], [], 0]);
    expect(store.getState()).to.eql({ Shop: { n: 1 }, Secret: { pin: 1 } });
  });

  it('fails a request that it cannot read, and reports such an event, with no new handshake', async () => {
    const { exchange, desk } = await answering();
    const posted = await exchange(
      message('notice', 'request', [desk.id, 'line', 1, 'Shop', 'add']),
      null,
      message('notice', 'event', ['Shop', 'viewed']),
      null,
    );
    expect(posted.map((parts) => [parts[2], parts[4], parts[5].code])).to.eql([
      ['failure', 1, 'failed'],
    ]);
    expect(takeErrors()[0].message).to.contain('The payload of Shop.viewed cannot be rebuilt');
  });

  it('counts from nothing after a clear', async () => {
    const { exchange } = await answering();
    const counted = (n) => [message('change', 'Shop', { n }), message('count', 'Shop', 1)];
    const cleared = message('forget', 'Shop', { clear: true });
    expect(await exchange(...counted(2), cleared, ...counted(3))).to.eql([]);
  });

  it('does not take a clear for the answer to a guess', async () => {
    const { exchange } = await answering();
    publish('News', { local: true });
    await exchange(null, message('forget', 'News', { clear: true }));
    expect(store.getState().News).to.equal(undefined);
  });

  it("lets go of a page's waiting requests when it leaves, and runs its last granted one", async () => {
    const { exchange, heard, desk } = await answering();
    const ask = (line, id, ...rest) => message('request', desk.id, line, id, 'Shop', ...rest);
    await exchange(
      ask('crashed', 1, 'unknown', 1, { waits: true }),
      ask('line', 1, 'unknown', 2, { waits: true }),
    );
    expect([...runtime.requests].map(({ payload }) => payload)).to.eql([2]);
    await exchange(
      message('bye', 'test', ['line']),
      ask('line', 2, 'add', 3),
      ask('line', 4, 'unknown', 5),
      ask('line', 3, 'add', 4, { waits: true }),
    );
    expect([heard, runtime.requests.size]).to.eql([[['Shop', { add: 3 }]], 0]);
  });
});
