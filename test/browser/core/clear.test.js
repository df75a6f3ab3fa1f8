import { expect } from '@open-wc/testing';
import { clear, forget, observe, publish, select, store } from 'strux/core';
import { expectOneLoop } from '../support/loops.js';
import { afterTest } from '../support/page.js';

describe('clear', () => {
  it('leaves the next user nothing of the last', () => {
    const mirror = {};
    observe({ Session: { user: true, admin: true } }, (_appState, _source, diff) =>
      Object.assign(mirror, diff),
    );
    publish('Session', { user: 'ada', admin: true });
    clear('Session');
    publish('Session', { user: 'bob' });
    expect([mirror, store.getState()]).to.eql([
      { user: 'bob', admin: undefined },
      { Session: { user: 'bob' } },
    ]);
  });

  it('drops the slice at once, as one change that subscribers and selects follow', () => {
    publish('Session', { user: 'ada', admin: true });
    publish('Theme', { dark: true });
    const log = [];
    const rules = { Session: { user: true, admin: ['always', true], never: ['always', true] } };
    observe(rules, (...delivery) => log.push(delivery));
    select('Session', 'user').subscribe((user) => log.push(user));
    afterTest(store.subscribe(() => log.push(Object.keys(store.getState()))));
    clear('Session');
    clear('Session');
    const delivery = [{ Theme: { dark: true } }, 'Session', { user: undefined, admin: undefined }];
    expect(log).to.eql(['ada', ['Theme'], delivery, undefined]);
  });

  it('asks validators, and takes one that throws for a no', () => {
    publish('Session', { user: 'ada', roles: ['admin'], age: 5 });
    const heard = [];
    const rules = {
      user: (now, before) => !now && before === 'ada',
      roles: (now) => now.length,
      age: (now) => now > 1,
    };
    observe({ Session: rules }, (_appState, _source, diff) => heard.push(diff));
    clear('Session');
    expect(heard).to.eql([{ user: undefined }]);
  });

  it('has a loop stopped that runs through it', async () => {
    let turns = 0;
    observe({ Session: { user: true } }, (_appState, _source, { user }) => {
      if (++turns > 1000) return;
      if (user) clear('Session');
      else publish('Session', { user: 'ada' });
    });
    publish('Session', { user: 'ada' });
    await expectOneLoop('Session → Session');
  });
});

describe('into, for an observer without state', () => {
  it('brings the value in diff under that name, until the key leaves', () => {
    publish('Cart', { lines: [1], note: 'a' });
    const heard = [];
    const lines = { into: 'size', map: ({ length }) => length };
    observe({ Cart: { lines, note: true } }, (_appState, _source, diff) => heard.push(diff));
    publish('Cart', { lines: [1, 2], note: 'b' });
    publish('Cart', { note: 'c' });
    forget('Cart');
    expect(heard).to.eql([{ size: 1 }, { size: 2, note: 'b' }, { note: 'c' }, { size: undefined }]);
  });
});
