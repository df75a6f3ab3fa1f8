import { expect } from '@open-wc/testing';
import { emit, observe, publish, request, select, wire } from 'strux/core';
import { describeWiring, diagnose, toMermaid } from 'strux/devtools';
import { reset } from 'strux/testing';
import { ask, codes, ignore, mount, openLink, sourceClass } from './parts.js';

const messageOf = (wanted) => diagnose().find(({ code }) => code === wanted).message;
const answerAdd = { Shop: { add: { answer: true } } };

describe('diagnose', () => {
  it('finds nothing where a source without state is heard and answered', async () => {
    observe({ Shop: { viewed: true, viewer: true, add: true } }, ignore);
    observe(answerAdd, ignore);
    emit('Shop', 'viewed');
    await request('Shop', 'add');
    expect(diagnose()).to.eql([]);
  });

  it('takes neither a sent event nor an answered key for a typo of a state key', () => {
    publish('Shop', { items: [], adds: 0 });
    observe({ Shop: { item: true, add: { answer: true } } }, ignore);
    expect(codes()).to.eql(['warning unknown-key']);
    emit('Shop', 'item');
    expect(diagnose()).to.eql([]);
  });

  it('does not blame struxKeys for an event that has yet to be sent', async () => {
    await mount(Object.assign(sourceClass('Shop'), { struxKeys: ['count'] }));
    observe({ Shop: { viewed: true } }, ignore);
    expect(codes()).to.eql(['info unknown-key']);
  });

  it('does not take an answer rule for a reader of a secret', () => {
    publish('Shop', { token: 'a' });
    observe({ Shop: { token: { answer: true } } }, ignore);
    expect(codes()).to.eql(['warning mixed-key', 'warning exposed-secret']);
  });

  describe('an event that no rule hears', () => {
    it('is reported after the fact, until a rule names it', () => {
      emit('Shop', 'viewed');
      expect(codes()).to.eql(['info unheard-event']);
      expect(messageOf('unheard-event')).to.include('"Shop" has sent the event "viewed"');
      observe({ Shop: { viewed: true } }, ignore);
      expect(diagnose()).to.eql([]);
    });

    it('is a warning if an idle rule has a close key', () => {
      observe({ Shop: { viewed: true } }, ignore);
      emit('Shop', 'veiwed');
      expect(codes()).to.eql(['warning unheard-event']);
      expect(messageOf('unheard-event')).to.include('Did you mean "viewed"?');
      emit('Shop', 'viewed');
      expect(codes()).to.eql(['info unheard-event']);
    });

    it('is a warning if a rule for its key has a close source', () => {
      observe({ Shop: { viewed: true } }, ignore);
      emit('Shpo', 'viewed');
      expect(messageOf('unheard-event')).to.include('Did you mean "Shop"?');
    });

    it('is a warning if only an answer rule names it', () => {
      observe(answerAdd, ignore, { name: 'Cart' });
      emit('Shop', 'add');
      expect(codes()).to.eql(['warning unheard-event']);
      expect(messageOf('unheard-event')).to.include('"Cart" takes only requests');
    });

    it('is not heard by a select', () => {
      select('Shop', 'viewed').subscribe(ignore);
      emit('Shop', 'viewed');
      expect(codes()).to.eql(['info unheard-event']);
    });

    it('may be heard at the other end of a link', () => {
      openLink({ send: ['Shop'] });
      emit('Shop', 'viewed');
      expect(diagnose()).to.eql([]);
    });
  });

  describe('a request that nobody answers', () => {
    it('is reported while it waits and after it has failed, with those who only hear it', async () => {
      observe({ Shop: { add: true } }, ignore, { name: 'Cart' });
      const failure = ask('Shop', 'add', 1, { timeout: 1 });
      expect(codes()).to.eql(['info unanswered-request']);
      expect(messageOf('unanswered-request')).to.match(/"Shop".*"add".*1 is waiting.*"Cart"/);
      await failure;
      expect(codes()).to.eql(['info unanswered-request']);
      expect(messageOf('unanswered-request')).not.to.include('waiting');
    });

    it('is a warning if an answer rule has a close key', () => {
      observe(answerAdd, ignore);
      void ask('Shop', 'ad d');
      expect(codes()).to.eql(['warning unanswered-request']);
      expect(messageOf('unanswered-request')).to.include('Did you mean "add"?');
    });

    it('names the answerer that has yet to load, until it does', () => {
      wire({ Cart: answerAdd });
      void ask('Shop', 'add');
      void ask('Shop', 'add');
      expect(messageOf('unanswered-request')).to.include('"Cart" has not taken it. 2 are waiting.');
      observe({}, ignore, { name: 'Cart' });
      expect(diagnose()).to.eql([]);
    });

    it('is reported for a name that a link sends only while it waits', async () => {
      openLink({ send: ['Shop'] });
      const failure = ask('Shop', 'add', 1, { timeout: 1 });
      expect(codes()).to.eql(['info unanswered-request']);
      await failure;
      expect(diagnose()).to.eql([]);
    });
  });

  it('warns of a key that is both state and an event', () => {
    observe({ Shop: { open: true } }, ignore);
    emit('Shop', 'open');
    publish('Shop', { open: true, other: 1 });
    expect(codes()).to.eql(['warning mixed-key']);
    expect(messageOf('mixed-key')).to.match(/"open" of "Shop".*as an event/);
  });
});

describe('the keys that have been sent', () => {
  it('are remembered once each up to 1,000, and forgotten by reset', () => {
    for (let n = 0; n < 2400; n++) emit(`Row${n >> 1}`, 'clicked');
    expect(describeWiring().sources).to.have.length(1000);
    observe({ Late: { clicked: true } }, ignore);
    emit('Late', 'clicked');
    expect(messageOf('unknown-source')).to.include('only the first 1,000');
    void ask('Shop', 'add');
    expect(messageOf('unanswered-request')).to.include('1 is waiting');
    reset({ rules: true });
    emit('Late', 'clicked');
    expect(describeWiring().sources.map(({ name }) => name)).to.eql(['Late']);
  });
});

describe('a wiring with into, events and requests', () => {
  beforeEach(() => {
    wire({
      Badge: { Shop: { items: { into: 'n', map: (items) => items.length } } },
      Cart: { Shop: { add: { answer: () => true } } },
      Log: { Shop: { viewed: true, add: true } },
    });
    publish('Shop', { items: [] });
    emit('Shop', 'viewed');
    void ask('Shop', 'add');
  });

  it('is described with fields that only those have', () => {
    const { sources, rules } = describeWiring();
    expect(sources).to.eql([
      {
        name: 'Shop',
        keys: ['items'],
        events: ['viewed'],
        requests: ['add'],
        seen: true,
        link: null,
      },
    ]);
    const plain = { source: 'Shop', mode: 'change', hasValidator: false, catchUp: false };
    expect(rules).to.eql([
      { ...plain, observer: 'Badge', key: 'items', into: 'n', hasMap: true },
      {
        ...plain,
        observer: 'Cart',
        key: 'add',
        hasValidator: true,
        kind: 'request',
        answers: true,
      },
      { ...plain, observer: 'Log', key: 'add', kind: 'request' },
      { ...plain, observer: 'Log', key: 'viewed', kind: 'event' },
    ]);
  });

  it('is drawn with an arrow and a label for each kind', () => {
    expect(toMermaid().match(/n3 .*\|.*/g)).to.eql([
      'n3 -->|"items → n (map)"| n0',
      'n3 ==>|"add (answers, if)"| n1',
      'n3 -.->|"add (request)<br>viewed (event)"| n2',
    ]);
  });

  it('is not drawn with an into that is no name', () => {
    const wiring = describeWiring();
    wiring.rules[0].into = 5;
    expect(() => toMermaid(wiring)).to.throw(TypeError, 'wiring.rules[0].into');
  });
});
