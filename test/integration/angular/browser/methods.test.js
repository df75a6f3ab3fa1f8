import * as core from '@angular/core';
import { expect } from '@open-wc/testing';
import { emit, injectStruxMethods, publish, request, wire } from 'strux/angular';
import { runtime } from '../../../../src/core/runtime.ts';
import { settled, until } from '../../../browser/support/page.js';
import { component, hasZone, label, startApp } from '../support/app.js';

const { NgZone, createEnvironmentInjector, effect, signal } = core;

describe(`injectStruxMethods in ${label}`, () => {
  let app, calls;
  const note = (value) => (calls.push(value), value);
  beforeEach(async () => {
    app = await startApp();
    calls = [];
    wire({ Cart: { Shop: { n: { call: 'note' }, add: { answer: 'note' } } } }, { catchUp: true });
  });

  /** Each runs `setUp` for an owner, and returns a function that destroys the owner. */
  const owners = {
    'a component'(setUp) {
      const mounted = app.mount(component(() => setUp()));
      return () => mounted.destroy();
    },
    'a root service'(setUp) {
      app.service(() => setUp());
      return () => app.ref.destroy();
    },
    'an injector that is passed'(setUp) {
      const injector = createEnvironmentInjector([], app.injector);
      setUp({ injector });
      return () => injector.destroy();
    },
  };

  for (const [names, named] of Object.entries({ plain: (name) => name, signal })) {
    for (const [owner, own] of Object.entries(owners)) {
      it(`catches up and answers once ${owner} with a ${names} name is made, until its end`, async () => {
        publish('Shop', { n: 1 });
        const reply = request('Shop', 'add', 2);
        const destroy = own((options) => {
          injectStruxMethods(named('Cart'), { note }, options);
          calls.push('made');
        });
        expect(await reply).to.equal(2);
        destroy();
        publish('Shop', { n: 3 });
        expect([calls, runtime.members.size]).to.eql([['made', 1, 2], 0]);
      });
    }

    it(`hears once what a child emits as it is made, with a ${names} name`, async () => {
      const Child = component(() => emit('Shop', 'n', 'ready'));
      const setUp = () => injectStruxMethods(named('Cart'), { note });
      app.mount(component(setUp, `<${Child.tag}></${Child.tag}>`, { imports: [Child] }));
      await settled();
      expect(calls).to.eql(['ready']);
    });
  }

  it('follows a name that is a signal, and then catches up and answers', async () => {
    wire({ Box: { Shop: { viewed: { call: 'note' } } } });
    const name = signal('Box');
    app.mount(component(() => injectStruxMethods(name, { note })));
    await settled();
    publish('Shop', { n: 1 });
    const reply = request('Shop', 'add', 2);
    emit('Shop', 'viewed', 'as Box');
    name.set('Cart');
    app.tick();
    await reply;
    emit('Shop', 'viewed', 'as Cart');
    expect(calls).to.eql(['as Box', 1, 2]);
  });

  it('marks an OnPush view, and runs in the zone, for a call from outside Angular', async () => {
    function setUp(self) {
      const show = (n) => (note(NgZone.isInAngularZone()), (self.shown = n));
      injectStruxMethods('Cart', { note: show });
      return { shown: 0 };
    }
    const mounted = app.mount(component(setUp, '{{ shown }}'));
    await settled();
    app.zone.runOutsideAngular(() => emit('Shop', 'n', 1));
    await until(() => mounted.text() === '1');
    await app.zone.runOutsideAngular(() => request('Shop', 'add', 2));
    await until(() => mounted.text() === '2');
    expect(calls).to.eql([hasZone, hasZone]);
  });

  it("has the sender's effect track nothing that a method reads", async () => {
    const read = signal(0);
    app.service(() => injectStruxMethods('Cart', { note: () => note(read()) }));
    await settled();
    app.service(() => effect(() => emit('Shop', 'n')));
    app.tick();
    await until(() => calls.length);
    read.set(1);
    app.tick();
    await settled();
    expect(calls).to.eql([0]);
  });

  it('throws for a malformed method, or outside an injection context', () => {
    const malformed = () => app.service(() => injectStruxMethods('Cart', { note: 1 }));
    expect(malformed).to.throw(TypeError, /method note must be a function/);
    expect(() => injectStruxMethods('Cart', { note })).to.throw(/injection context/);
    expect(runtime.members.size).to.equal(0);
  });
});
