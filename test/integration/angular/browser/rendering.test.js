import {
  ChangeDetectionStrategy,
  Directive,
  Injector,
  NgZone,
  ViewContainerRef,
  computed,
  createEnvironmentInjector,
  effect,
  inject,
  provideZoneChangeDetection,
  signal,
  untracked,
} from '@angular/core';
import { AsyncPipe, NgIf } from '@angular/common';
import { toSignal } from '@angular/core/rxjs-interop';
import { expect } from '@open-wc/testing';
import * as strux from 'strux/angular';
import { itIf } from '../../../browser/support/it-if.js';
import { settled, takeErrors, until } from '../../../browser/support/page.js';
import { component, hasZone, label, startApp, version, writingEffect } from '../support/app.js';

const { injectStruxState, injectStruxValue, injectTakesState } = strux;
const { forget, observe, publish, select, store, wire } = strux;

const ALWAYS_CHECKED = { changeDetection: ChangeDetectionStrategy.Default };
const rules = { Cart: { count: true } };

/** Each sets up a component whose `count()` follows the cart's. */
const readers = {
  injectStruxValue: () => ({ count: injectStruxValue('Cart', 'count') }),
  'shared state'() {
    const cart = injectStruxState('Cart', {}, { shared: true });
    return { count: computed(() => cart().count) };
  },
  into() {
    wire({ Badge: { Cart: { count: { into: 'n' } } } }, { id: 'test/badge' });
    const badge = injectStruxState('Badge', {}, { keys: [] });
    return { count: () => badge().n };
  },
  'a handler that sets a signal'() {
    const count = signal(undefined);
    injectTakesState(rules, (_appState, _source, diff) => count.set(diff.count));
    return { count };
  },
  'a handler that sets a plain field'(self) {
    injectTakesState(rules, (_appState, _source, diff) => (self.field = diff.count));
    return { count: () => self.field };
  },
};

describe(`rendering in ${label}`, () => {
  let app;
  beforeEach(async () => void (app = await startApp()));

  for (const [reader, setUp] of Object.entries(readers)) {
    describe(`an OnPush view with ${reader}`, () => {
      const Badge = component(setUp, '{{ count() }}');
      const badge = `<${Badge.tag} />`;

      it('shows a change from outside the zone, below an OnPush parent', async () => {
        const page = app.mount(component(() => {}, badge, { imports: [Badge] }));
        await settled();
        for (const count of [1, 2]) {
          publish('Cart', { count });
          await until(() => page.text() === String(count));
        }
      });

      it('is checked in one change detection with 99 others', async () => {
        let checks = 0;
        const page = app.mount(component(() => {}, badge.repeat(100), { imports: [Badge] }));
        await settled();
        // Where the application is checked as a whole, so is this.
        app.mount(
          component(() => ({ check: () => ((checks += 1), '') }), '{{ check() }}', {
            ...ALWAYS_CHECKED,
          }),
        );
        await settled();
        checks = 0;
        app.tick();
        const checksPerTick = checks;
        await settled();
        checks = 0;
        publish('Cart', { count: 1 });
        expect(page.text()).to.equal('');
        await until(() => page.text() === '1'.repeat(100));
        await settled();
        expect(checks).to.be.at.most(checksPerTick * (version < 19 ? 2 : 1));
      });

      /** Each publishes a count of 1 when it is removed or shown, after the badge has been checked. */
      const sources = {
        'an effect': {
          isShown: true,
          setUp: () => void effect(() => untracked(() => publish('Cart', { count: 1 }))),
        },
        'initial state': {
          isShown: true,
          setUp: () => void injectStruxState('Cart', { count: 1 }, { publishInitial: true }),
        },
        'last words': {
          isShown: false,
          setUp() {
            const cart = injectStruxState('Cart', { count: 0 });
            return { onDestroy: () => cart.set({ count: 1 }) };
          },
        },
      };
      for (const [source, { isShown, setUp: setUpSource }] of Object.entries(sources)) {
        it(`shows ${source} of a later view`, async () => {
          const Cart = component(setUpSource);
          const cart = `<${Cart.tag} *ngIf="shown()" />`;
          const Later = component(() => ({ shown }), cart, { imports: [Cart, NgIf] });
          const shown = signal(!isShown);
          const template = `${badge}<${Later.tag} />`;
          const page = app.mount(
            component(() => {}, template, { imports: [Badge, Later], ...ALWAYS_CHECKED }),
          );
          await settled();
          app.zone.run(() => shown.set(isShown));
          await until(() => page.text() === '1');
          // Angular 16 does not check a view again whose signal is set later in a change detection.
          if (version > 16 || source === 'initial state') return;
          for (const error of takeErrors()) expect(error.message).to.contain('NG0100');
        });
      }
    });
  }

  it('follows select through toSignal, until the component is destroyed', async () => {
    publish('Cart', { count: 1 });
    const setUp = () => ({ count: toSignal(select('Cart', 'count'), { requireSync: true }) });
    const badge = app.mount(component(setUp, '{{ count() }}'));
    expect(badge.text()).to.equal('1');
    // Only from 18 on does a signal that is set outside the zone schedule a change detection.
    if (version < 18) app.zone.run(() => publish('Cart', { count: 2 }));
    else publish('Cart', { count: 2 });
    await until(() => badge.text() === '2');
    badge.destroy();
    publish('Cart', { count: 3 });
    expect(badge.instance.count()).to.equal(2);
  });

  describe("core's observers in the application that sets the state", () => {
    const coreReaders = {
      toSignal: [() => ({ count: toSignal(select('Cart', 'count')) }), '{{ count() }}'],
      'the async pipe': [() => ({ count: select('Cart', 'count') }), '{{ count | async }}'],
      'a plain field': [
        (self) => void observe(rules, (_appState, _source, diff) => (self.count = diff.count)),
        '{{ count }}',
      ],
    };
    /** Each returns a function that sets the cart's count. */
    const writers = {
      'a listener'() {
        const cart = injectStruxState('Cart', {});
        return (count) => cart.set({ count });
      },
      'an effect'() {
        const [cart, count] = [injectStruxState('Cart', {}), signal(0)];
        writingEffect(() => count() && cart.set({ count: count() }));
        return (next) => count.set(next);
      },
    };
    for (const [reader, [setUp, template]] of Object.entries(coreReaders)) {
      for (const [writer, write] of Object.entries(writers)) {
        itIf(hasZone || reader !== 'a plain field', `show ${writer}'s by ${reader}`, async () => {
          const metadata = { imports: [AsyncPipe], ...ALWAYS_CHECKED };
          const badge = app.mount(component(setUp, template, metadata));
          const { instance } = app.mount(component(() => ({ set: write() }), '', ALWAYS_CHECKED));
          await settled();
          for (let count = 1; count <= 12; count++) {
            app.zone.run(() => instance.set(count));
            await until(() => badge.text() === String(count));
          }
        });
      }
    }

    itIf(hasZone, 'show an initial state that is published', async () => {
      const badge = app.mount(component(...coreReaders['a plain field'], ALWAYS_CHECKED));
      await settled();
      app.service(() => injectStruxState('Cart', { count: 3 }, { publishInitial: true }));
      await until(() => badge.text() === '3');
    });

    itIf(
      hasZone,
      'cost one change detection for 100 states, and none outside the zone',
      async () => {
        const rows = app.service(() =>
          Array.from({ length: 100 }, (_, at) => injectStruxState(`Row/${at}`, {})),
        );
        await settled();
        let ticks = 0;
        app.zone.onMicrotaskEmpty.subscribe(() => ticks++);
        for (const row of rows) row.set({ count: 1 });
        await settled();
        expect([ticks, store.getState()['Row/99']]).to.eql([0, { count: 1 }]);
        app.zone.run(() => rows.forEach((row) => row.set({ count: 2 })));
        ticks = 0;
        await settled();
        expect(ticks).to.equal(1);
      },
    );
  });

  it('has a value at its first render, and none after forget', async () => {
    publish('Cart', { count: 1 });
    const badge = app.mount(component(readers.injectStruxValue, '{{ count() }}'));
    expect(badge.text()).to.equal('1');
    forget('Cart');
    await until(() => badge.text() === '');
  });

  it('marks the view of a directive with a handler', async () => {
    class Count {
      constructor() {
        injectTakesState(rules, (_appState, _source, diff) => (this.count = diff.count));
      }
    }
    Directive({ selector: '[count]', standalone: true, host: { '[textContent]': 'count' } })(Count);
    const page = app.mount(component(() => {}, '<b count></b>', { imports: [Count] }));
    publish('Cart', { count: 1 });
    await until(() => page.text() === '1');
  });

  itIf(hasZone, "runs its own handlers in the zone, and other teams' outside it", async () => {
    const calls = [];
    const note = (who) => () => calls.push([who, NgZone.isInAngularZone()]);
    observe(rules, note('before'));
    const setUp = () => (
      injectTakesState(rules, note('own')),
      { cart: injectStruxState('Cart', {}) }
    );
    const { instance } = app.mount(component(setUp));
    await settled();
    observe(rules, note('after'));
    app.zone.run(() => instance.cart.set({ count: 1 }));
    await until(() => calls.length);
    expect(calls).to.eql([
      ['before', false],
      ['own', true],
      ['after', false],
    ]);
  });

  describe('comes to rest although each change detection', () => {
    /** Mounts a directive whose `ngDoCheck` is what `setUp` returns, and counts the checks. */
    async function countChecks(setUp) {
      let checks = 0;
      class Checked {
        #onCheck = setUp();
        ngDoCheck() {
          if (++checks < 50) this.#onCheck();
        }
      }
      Directive({ selector: '[checked]', standalone: true })(Checked);
      app.mount(component(() => {}, '<b checked></b>', { imports: [Checked], ...ALWAYS_CHECKED }));
      await settled();
      return checks;
    }

    const madeAnew = {
      'a value': readers.injectStruxValue,
      'a value with a signal for a name': () => ({
        count: injectStruxValue(() => 'Cart', 'count'),
      }),
      'shared state': readers['shared state'],
    };
    for (const [what, setUp] of Object.entries(madeAnew)) {
      itIf(hasZone, `makes ${what} anew`, async () => {
        publish('Cart', { count: 1 });
        const Badge = component(setUp, '{{ count() }}');
        const checks = await countChecks(() => {
          const views = inject(ViewContainerRef);
          return () => (views.clear(), views.createComponent(Badge));
        });
        expect(checks).to.be.within(1, 10);
      });
    }

    it('sets equal values', async () => {
      const checks = await countChecks(() => {
        const size = injectStruxState('Size', { height: 0 });
        return () => untracked(() => size.set({ height: 10 }));
      });
      expect(checks).to.be.within(1, 10);
      expect(store.getState().Size).to.eql({ height: 10 });
    });

    it('sets a new object', async () => {
      const checks = await countChecks(() => {
        const size = injectStruxState('Size', {});
        return () => untracked(() => size.set({ box: { height: 10 } }));
      });
      expect(checks).to.be.within(1, 20);
      expect(store.getState().Size).to.eql({ box: { height: 10 } });
    });

    const arrangements = {
      'with runCoalescing': async () => [
        await startApp(provideZoneChangeDetection({ runCoalescing: true })),
      ],
      'in two applications on one zone': async () => [
        app,
        await startApp([provideZoneChangeDetection(), { provide: NgZone, useValue: app.zone }]),
      ],
    };
    for (const [where, startApps] of Object.entries(arrangements)) {
      itIf(hasZone, `sets a new object ${where}`, async () => {
        let checks = 0;
        for (const [at, one] of (await startApps()).entries()) {
          const setUp = () => ({ size: injectStruxState(`Size/${at}`, {}) });
          const Measurer = component(setUp, '', ALWAYS_CHECKED);
          Measurer.prototype.ngAfterViewChecked = function () {
            if (++checks < 200) untracked(() => this.size.set({ box: { height: 10 } }));
          };
          one.mount(Measurer);
        }
        let before;
        do {
          before = checks;
          for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
        } while (checks > before);
        expect(checks).to.be.within(1, 100);
      });
    }
  });

  describe('the reactive context', () => {
    /** Another team's handler, which reads a signal. */
    function listen() {
      const theirs = signal(0);
      const heard = [];
      observe(rules, (_appState, _source, { count }) => heard.push(count + theirs()));
      return { theirs, heard };
    }

    const effects = {
      'sets state': () => {
        const cart = injectStruxState('Cart', {});
        return () => cart.set({ count: 1 });
      },
      'sets state under a new name, which publishes the last update': () => {
        const name = signal('Cart');
        const cart = injectStruxState(name, {}, { shared: true });
        return () => (cart.set({ count: 1 }), name.set('Other'), cart.set({ count: 2 }));
      },
      'starts an observer that catches up by publishing': () => {
        const injector = inject(Injector);
        publish('Shop', { open: true });
        const relay = () => publish('Cart', { count: 1 });
        return () => injectTakesState({ Shop: { open: true } }, relay, { catchUp: true, injector });
      },
      'destroys a state with a pending update': () => {
        const injector = createEnvironmentInjector([], app.injector);
        const cart = injectStruxState('Cart', {}, { injector });
        return () => (cart.set({ count: 1 }), injector.destroy());
      },
    };
    for (const [does, prepare] of Object.entries(effects)) {
      it(`of an effect that ${does} tracks nothing that a handler reads`, async () => {
        const { theirs, heard } = listen();
        const go = signal(false);
        let runs = 0;
        app.mount(
          component(() => {
            const act = prepare();
            writingEffect(() => go() && !runs++ && act());
          }),
        );
        await settled();
        app.zone.run(() => go.set(true));
        await until(() => heard.length);
        app.zone.run(() => theirs.set(1));
        app.tick();
        await settled();
        expect([runs, heard]).to.eql([1, [1]]);
      });
    }

    for (const [reader, setUp] of Object.entries(readers)) {
      it(`of another team's computed or effect that publishes is left alone by ${reader}`, async () => {
        const badge = app.mount(component(setUp, '{{ count() }}'));
        await settled();
        let runs = 0;
        const theirs = computed(() => publish('Cart', { count: ++runs }));
        theirs();
        await until(() => badge.text() === '1');
        app.service(() => effect(() => publish('Cart', { count: ++runs })));
        await until(() => badge.text() === '2');
        publish('Cart', { count: 9 });
        await until(() => badge.text() === '9');
        theirs();
        await settled();
        expect([runs, store.getState().Cart]).to.eql([2, { count: 9 }]);
      });
    }
  });
});
