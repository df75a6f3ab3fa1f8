import { AsyncPipe, NgIf } from '@angular/common';
import * as core from '@angular/core';
import { expect } from '@open-wc/testing';
import * as strux from 'strux/angular';
import { runtime } from '../../../../src/core/runtime.ts';
import { changes, states } from '../../../browser/support/changes.js';
import { itIf } from '../../../browser/support/it-if.js';
import { settled, takeErrors, until } from '../../../browser/support/page.js';
import { component, label, startApp, version } from '../support/app.js';

const { Injector, computed, createEnvironmentInjector, inject, signal } = core;
const { injectStruxState, injectStruxValue, injectTakesState } = strux;
const { clear, observe, publish, request, store } = strux;

const rules = { Cart: { count: true } };
const increment = (state) => ({ ...state, count: state.count + 1 });
const hasSignalInputs = version >= 17;

/** Calls all three functions. */
function injectAll(options, named = (name) => name) {
  const heard = [];
  injectTakesState(named(rules), (_appState, _source, { count }) => heard.push(count), options);
  return {
    heard,
    value: injectStruxValue(named('Cart'), 'count', options),
    state: injectStruxState(named('Own'), () => ({ count: 0 }), options),
  };
}

describe(label, () => {
  let app;
  beforeEach(async () => void (app = await startApp()));

  const child = () => createEnvironmentInjector([], app.injector);

  // Angular keeps a component's class for good, so these are made where they close over no instance.
  const callingComponent = (setUp) => component(() => setUp());
  function providingComponent(setUp) {
    const token = new core.InjectionToken('service');
    const providers = [{ provide: token, useFactory: () => setUp() }];
    return component(() => inject(token), '', { providers });
  }
  const WithInjector = component(() => ({ injector: inject(Injector) }));

  /** Each runs `setUp` for an owner, and returns what that returns, with `destroy`. */
  const owners = {
    'a component'(setUp) {
      const mounted = app.mount(callingComponent(setUp));
      return Object.assign(mounted.instance, { destroy: () => mounted.destroy() });
    },
    "a component's service"(setUp) {
      const mounted = app.mount(providingComponent(setUp));
      return Object.assign(mounted.instance, { destroy: () => mounted.destroy() });
    },
    'a root service': (setUp) => ({
      ...app.service(() => setUp()),
      destroy: () => app.ref.destroy(),
    }),
    'an injector that is passed'(setUp) {
      const injector = child();
      return { ...setUp({ injector }), destroy: () => injector.destroy() };
    },
    "a component's injector that is passed later"(setUp) {
      const mounted = app.mount(WithInjector);
      const { injector } = mounted.instance;
      return { ...app.zone.run(() => setUp({ injector })), destroy: () => mounted.destroy() };
    },
  };

  for (const [names, named] of Object.entries({ plain: (rules) => rules, signal })) {
    it(`hears once what a child emits as it is made, with ${names} rules`, async () => {
      const heard = [];
      const Child = component(() => strux.emit('Child', 'ready'));
      const hear = (_appState, _source, diff) => heard.push(diff);
      const setUp = () => injectTakesState(named({ Child: { ready: true } }), hear);
      app.mount(component(setUp, `<${Child.tag}></${Child.tag}>`, { imports: [Child] }));
      await settled();
      expect(heard).to.eql([{ ready: true }]);
    });

    it(`hears a child's ngOnInit when it is checked in a later task, with ${names} rules`, async () => {
      const heard = [];
      const Child = component(() => {});
      Child.prototype.ngOnInit = () => strux.emit('Child', 'ready');
      const hear = (_appState, _source, diff) => heard.push(diff);
      const setUp = () => injectTakesState(named({ Child: { ready: true } }), hear);
      const Parent = component(setUp, `<${Child.tag}></${Child.tag}>`, { imports: [Child] });
      const hostElement = document.createElement('div');
      const { hostView } = app.zone.run(() =>
        core.createComponent(Parent, { environmentInjector: app.injector, hostElement }),
      );
      await settled();
      app.zone.run(() => app.ref.attachView(hostView));
      app.tick();
      await settled();
      expect(heard).to.eql([{ ready: true }]);
    });
  }

  for (const [owner, own] of Object.entries(owners)) {
    for (const [names, named] of Object.entries({ plain: undefined, signal })) {
      it(`works for ${owner} with ${names} names, until that is destroyed`, async () => {
        const { heard, value, state, destroy } = own((options) => injectAll(options, named));
        expect(value()).to.equal(undefined);
        await until(() => runtime.members.size === 3);
        publish('Cart', { count: 1 });
        expect(value()).to.equal(1);
        state.update(increment);
        destroy();
        publish('Cart', { count: 2 });
        await settled();
        state.update(increment);
        await settled();
        expect([heard, value(), store.getState().Own]).to.eql([[1], 1, { count: 1 }]);
        expect(runtime.members.size).to.equal(0);
      });
    }

    it(`catches up and answers for ${owner} only once its fields exist`, async () => {
      publish('Cart', { count: 1 });
      const reply = request('Shop', 'add');
      own((options) => {
        const takes = (_appState, source) => (later.push(source), later);
        injectTakesState({ ...rules, Shop: { add: { answer: true } } }, takes, {
          ...options,
          catchUp: true,
        });
        const later = [];
        return {};
      });
      expect(await reply).to.eql(['Cart', 'Shop']);
    });

    // In development, these two keep every root effect of a destroyed application, with or without Strux.
    const isKeptByAngular = owner === 'a root service' && [19, 20].includes(version);
    itIf(!isKeptByAngular, `lets go of what ${owner} held, once that is destroyed`, async () => {
      async function visit(count) {
        if (app.ref.destroyed) app = await startApp();
        const { heard, state, value, destroy } = own(injectAll);
        await settled();
        publish('Cart', { count });
        state.update(increment);
        value();
        destroy();
        return [heard, state, value].map((held) => new WeakRef(held));
      }
      const visits = [];
      for (let count = 1; count <= 3; count++) visits.push(await visit(count));
      // Angular and the engine's inline caches may hold on to the most recent one.
      const isAlive = () =>
        visits
          .slice(0, -1)
          .flat()
          .some((reference) => reference.deref());
      await until(async () => (await window.gc({ type: 'major', execution: 'async' }), !isAlive()));
    });
  }

  it('joins nothing for an owner that is destroyed before its names are read', async () => {
    const injector = child();
    injectAll({ injector }, signal).state.update(increment);
    injector.destroy();
    await settled();
    expect([runtime.members.size, changes]).to.eql([0, []]);
  });

  it('throws for an injector that is already destroyed, and joins nothing', () => {
    const mounted = app.mount(WithInjector);
    const injectors = [child(), mounted.instance.injector];
    injectors[0].destroy();
    mounted.destroy();
    for (const injector of injectors) {
      expect(() => injectTakesState(rules, () => {}, { injector })).to.throw(/destroyed/);
      expect(() => injectStruxValue('Cart', 'count', { injector })).to.throw(/destroyed/);
      expect(() => injectStruxState('Cart', {}, { injector })).to.throw(/destroyed/);
    }
    expect(runtime.members.size).to.equal(0);
  });

  it("says what to use instead in a platform's service", () => {
    const factory = () => injectStruxValue('Cart', 'count');
    const token = new core.InjectionToken('service', { providedIn: 'platform', factory });
    expect(() => app.injector.get(token)).to.throw(/injectStruxValue needs .* observe or select/);
  });

  describe('at the end of a component', () => {
    const endings = {
      ngOnDestroy: (close) => ({ onDestroy: close }),
      'a DestroyRef': (close) => void inject(core.DestroyRef).onDestroy(close),
      "an effect's cleanup": (close) =>
        void core.effect((onCleanup) => onCleanup(() => core.untracked(close))),
    };
    const dialog = (ending) =>
      component(() => {
        const state = injectStruxState('Dialog', { isOpen: true }, { shared: true });
        return ending(() => state.set({ isOpen: false }));
      });

    for (const [where, ending] of Object.entries(endings)) {
      it(`what is set in ${where} is published`, async () => {
        const mounted = app.mount(dialog(ending));
        await settled();
        mounted.destroy();
        expect(runtime.members.size).to.equal(0);
        await settled();
        expect(store.getState()).to.eql({ Dialog: { isOpen: false } });
      });

      it(`what is set in ${where} reaches a successor that starts at once`, async () => {
        const Tab = component(() => {
          const tabs = injectStruxState('Tabs', { open: 0 }, { shared: true });
          const add = (count) => tabs.update(({ open }) => ({ open: open + count }));
          add(1);
          return ending(() => add(-1));
        });
        const first = app.mount(Tab);
        await settled();
        first.destroy();
        app.mount(Tab);
        await settled();
        expect(store.getState()).to.eql({ Tabs: { open: 1 } });
      });

      it(`two writes in ${where} are one change`, async () => {
        const mounted = app.mount(
          component(() => {
            const choice = injectStruxState('Choice', { id: 1, isOpen: true });
            return ending(() => {
              choice.update((state) => ({ ...state, id: null }));
              choice.update((state) => ({ ...state, isOpen: false }));
            });
          }),
        );
        const heard = [];
        observe({ Choice: { id: true, isOpen: true } }, (_appState, _source, diff) =>
          heard.push(diff),
        );
        await settled();
        mounted.destroy();
        await settled();
        expect(heard).to.eql([{ id: null, isOpen: false }]);
      });

      it(`what is set in ${where} does not outlast a clear that follows`, async () => {
        publish('Dialog', { isOpen: true });
        const mounted = app.mount(dialog(ending));
        await settled();
        mounted.destroy();
        clear('Dialog');
        await settled();
        expect(store.getState()).to.eql({});
      });
    }

    for (const where of ['a DestroyRef', "an effect's cleanup"]) {
      it(`what is set in ${where} waits for the check that removes it`, async () => {
        publish('Dialog', { isOpen: true });
        const Dialog = dialog(endings[where]);
        const page = app.mount(
          component(
            () => ({ isOpen: strux.select('Dialog', 'isOpen'), isShown: core.signal(true) }),
            `{{ isOpen | async }}<${Dialog.tag} *ngIf="isShown()" />`,
            {
              imports: [NgIf, AsyncPipe, Dialog],
              changeDetection: core.ChangeDetectionStrategy.Default,
            },
          ),
        );
        await settled();
        app.zone.run(() => page.instance.isShown.set(false));
        await until(() => store.getState().Dialog.isOpen === false);
        expect(takeErrors()).to.eql([]);
      });

      it(`what is set in ${where} spares the services of an application that ends`, async () => {
        app.service(() => {
          const injector = inject(core.Injector);
          injectTakesState({ Dialog: { isOpen: true } }, () => injector.get(core.ErrorHandler));
        });
        app.mount(dialog(endings[where]));
        await settled();
        app.ref.destroy();
        await settled();
        expect([store.getState(), takeErrors()]).to.eql([{ Dialog: { isOpen: false } }, []]);
      });
    }
  });

  describe('the state signal', () => {
    const cart = (options) => app.service(() => injectStruxState('Cart', { count: 0 }, options));

    it('shows each write at once, also read-only, and publishes them as one', async () => {
      const state = cart();
      const readonly = state.asReadonly();
      state.set({ count: 1 });
      state.update(increment);
      expect([readonly(), readonly.set, changes]).to.eql([{ count: 2 }, undefined, []]);
      await settled();
      expect(states()).to.eql([{ count: 2 }]);
    });

    it('drops a key that set leaves out', async () => {
      const state = cart();
      state.set({ other: 1 });
      await settled();
      expect(store.getState().Cart).to.eql({ other: 1 });
    });

    it('names every key with set, even of the object that it holds, and none with update', async () => {
      publish('Cart', { count: 3 });
      const heard = [];
      observe(rules, (_appState, _source, { count }) => heard.push(count));
      const state = cart();
      state.update((now) => ({ ...now }));
      await settled();
      expect(heard).to.eql([]);
      publish('Cart', { count: 4 });
      state.set(state());
      await settled();
      expect(heard).to.eql([4, 0]);
    });

    it('refuses a write in a computed, as any signal does, and publishes nothing', async () => {
      publish('Cart', { count: 5 });
      const state = app.service(() => injectStruxState(signal('Cart'), {}, { shared: true }));
      expect(computed(() => state.set({ count: 1 }))).to.throw(/NG0600/);
      await until(() => state().count);
      await settled();
      expect(states()).to.eql([{ count: 5 }]);
    });

    itIf(version === 16, 'refuses to mutate, which nobody would hear', () => {
      const state = cart();
      expect(() => state.mutate((now) => now.count++)).to.throw(TypeError, /Cart.*Use update/);
      expect(state()).to.eql({ count: 0 });
    });

    itIf(hasSignalInputs, 'works in a two-way binding', async () => {
      let editor;
      const Editor = component(
        (self) => ((editor = self), { cart: core.model() }),
        '{{ cart().count }}',
        { inputs: ['cart'], outputs: ['cart: cartChange'] },
      );
      const setUp = () => ({ cart: injectStruxState('Cart', { count: 0 }, { shared: true }) });
      const page = app.mount(
        component(setUp, `<${Editor.tag} [(cart)]="cart" />`, { imports: [Editor] }),
      );
      app.zone.run(() => editor.cart.update(increment));
      await until(() => store.getState().Cart?.count === 1);
      publish('Cart', { count: 5 });
      await until(() => page.text() === '5');
    });
  });

  describe('names', () => {
    it('move a value and an observer to another source', async () => {
      publish('Saved', { count: 7 });
      const source = signal('Cart');
      const heard = [];
      const value = app.service(() => {
        injectTakesState(
          () => ({ [source()]: { count: true } }),
          (_appState, from) => heard.push(from),
        );
        return injectStruxValue(source, () => 'count');
      });
      await settled();
      source.set('Saved');
      expect(value()).to.equal(7);
      app.tick();
      await settled();
      publish('Cart', { count: 1 });
      publish('Saved', { count: 8 });
      expect([value(), heard]).to.eql([8, ['Saved']]);
    });

    it('leave a value no gap, before any effect has run', () => {
      const source = signal('Cart');
      const value = app.service(() => injectStruxValue(source, 'count'));
      const seen = ['Cart', 'Saved'].flatMap((name, count) => {
        source.set(name);
        const before = value();
        publish(name, { count });
        return [before, value()];
      });
      expect(seen).to.eql([undefined, 0, undefined, 1]);
    });

    it('are read, and catching up runs, after an @Input is set', async () => {
      publish('Shop', { open: true });
      const heardAs = [];
      const Row = component((self) => {
        injectTakesState({ Shop: { open: true } }, () => heardAs.push(self.id), { catchUp: true });
        injectStruxState(() => `Row/${self.id}`, { count: 0 }, { publishInitial: true });
      });
      core.Input()(Row.prototype, 'id');
      app.mount(component(() => {}, `<${Row.tag} [id]="7" />`, { imports: [Row] }));
      await until(() => changes.length > 1 && heardAs.length);
      expect([Object.keys(store.getState()), heardAs]).to.eql([['Shop', 'Row/7'], [7]]);
    });

    it('give an update to the name at the time, before any effect has run', async () => {
      publish('Row/2', { count: 5 });
      const name = signal('Row/1');
      const row = app.service(() => injectStruxState(name, { count: 0 }, { shared: true }));
      await settled();
      row.update(increment);
      name.set('Row/2');
      row.update(increment);
      await settled();
      expect(store.getState()).to.eql({ 'Row/1': { count: 1 }, 'Row/2': { count: 6 } });
    });

    const inputs = {
      'input()': () => core.input('Default'),
      'input.required()': () => core.input.required(),
    };
    for (const [kind, input] of Object.entries(hasSignalInputs ? inputs : {})) {
      function mountRow(early = () => {}) {
        const name = signal('Row/1');
        const heard = [];
        function setUp() {
          const id = input();
          const state = injectStruxState(
            id,
            { count: 0, note: '' },
            { shared: true, publishInitial: true },
          );
          injectTakesState({}, (_appState, source) => heard.push(source), { name: id });
          return { id, state, value: injectStruxValue(id, 'count'), ...early(state) };
        }
        const Row = component(setUp, '{{ state().count }} {{ value() }}', { inputs: ['id'] });
        const page = app.mount(
          component(() => ({ name }), `<${Row.tag} [id]="name()" />`, { imports: [Row] }),
        );
        return { page, name, heard };
      }

      it(`come from ${kind}, and follow it`, async () => {
        strux.wire({ 'Row/2': { Shop: { open: true } } }, { catchUp: true });
        publish('Shop', { open: true });
        publish('Row/1', { count: 1 });
        const { page, name, heard } = mountRow();
        if (version >= 19) expect(page.text()).to.equal('1 1');
        await until(() => page.text() === '1 1');
        expect(heard).to.eql([]);
        publish('Row/2', { count: 2 });
        app.zone.run(() => name.set('Row/2'));
        await until(() => page.text() === '2 2');
        expect([heard, store.getState().Default]).to.eql([['Shop'], undefined]);
      });

      const earlyUpdates = {
        'an update in the constructor': [
          (state) => state.update(increment),
          { count: 4, note: 'saved' },
        ],
        'an update in ngOnInit': [
          (state) => ({ onInit: () => state.update(increment) }),
          { count: 4, note: 'saved' },
        ],
        'what a set in ngOnInit changes': [
          (state) => ({ onInit: () => state.set({ ...state(), note: 'new' }) }),
          { count: 3, note: 'new' },
        ],
      };
      for (const [what, [early, expected]] of Object.entries(earlyUpdates)) {
        it(`from ${kind} have ${what} applied on top of shared state`, async () => {
          publish('Row/1', { count: 3, note: 'saved' });
          mountRow(early);
          await until(() => changes.length > 1);
          await settled();
          expect(states().slice(1)).to.eql([expected]);
        });
      }
    }

    it('leave nothing of an update that came before they were read, and before a clear', async () => {
      const state = app.service(() => injectStruxState(signal('Cart'), { user: null }));
      state.set({ user: 'ada' });
      clear('Cart');
      await settled();
      expect([state(), store.getState()]).to.eql([{ user: null }, {}]);
    });
  });

  describe('bad input', () => {
    const handler = () => {};
    const calls = [
      [
        () => injectStruxState('', {}),
        `injectStruxState's name must be a non-empty string, but got ""`,
      ],
      [
        () => injectStruxState(7, {}),
        "injectStruxState's name must be a non-empty string, but got 7",
      ],
      [() => injectStruxState('Cart', []), "Cart's initial state must be an object, but got []"],
      [() => injectStruxState('Cart', {}, null), "injectStruxState's options must be an object"],
      [() => injectStruxState('Cart', {}, { keys: 'count' }), "Cart's keys must be an array"],
      [
        () => injectStruxState('Cart', {}, { injector: {} }),
        "injectStruxState's injector must be an Injector",
      ],
      [() => injectStruxValue('Cart'), "injectStruxValue's key of Cart must be a non-empty string"],
      [
        () => injectStruxValue('Cart', 'count', { injector: null }),
        "injectStruxValue's injector must be an Injector, but got null",
      ],
      [() => injectTakesState(rules), "injectTakesState's handler must be a function"],
      [() => injectTakesState({ Cart: { count: 1 } }, handler), 'Cart.count'],
      [
        () => injectTakesState(rules, handler, { name: '' }),
        "injectTakesState's name must be a non-empty string",
      ],
    ];
    for (const [call, message] of calls) {
      it(`throws "${message}", and joins nothing`, async () => {
        app.service(() => expect(call).to.throw(TypeError, message));
        await settled();
        expect(runtime.members.size).to.equal(0);
      });
    }

    it('names the function that is called outside an injection context', () => {
      for (const call of [injectStruxState, injectStruxValue, injectTakesState]) {
        expect(() => call('Cart', handler)).to.throw(
          new RegExp(`${call.name}\\d*\\(\\) can only be used within an injection context`),
        );
      }
    });

    it('leaves the state as it was if a write is no object', async () => {
      const state = app.service(() => injectStruxState('Cart', { count: 0 }));
      expect(() => state.set(1)).to.throw(TypeError, "Cart's state must be an object, but got 1");
      expect(() => state.update(() => {})).to.throw(TypeError, 'but got undefined');
      await settled();
      expect([state(), changes]).to.eql([{ count: 0 }, []]);
    });

    it("hands a signal's bad name to the ErrorHandler once, and takes the next good one", async () => {
      const name = signal('');
      const state = app.service(() => injectStruxState(name, { count: 0 }));
      const errors = [];
      await until(() => errors.push(...takeErrors()));
      app.zone.run(() => (name.set('Cart'), state.update(increment)));
      await until(() => store.getState().Cart?.count === 1);
      expect([...errors, ...takeErrors()].map(({ message }) => message)).to.eql([
        `[strux] injectStruxState's name must be a non-empty string, but got "".`,
      ]);
    });
  });
});
