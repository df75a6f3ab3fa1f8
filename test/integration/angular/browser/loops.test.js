import * as core from '@angular/core';
import { expect } from '@open-wc/testing';
import * as strux from 'strux/angular';
import { runtime } from '../../../../src/core/runtime.ts';
import { itIf } from '../../../browser/support/it-if.js';
import { expectOneLoop } from '../../../browser/support/loops.js';
import { nextTask, settled, takeErrors, until } from '../../../browser/support/page.js';
import { component, hasZone, label, startApp, version, writingEffect } from '../support/app.js';

const { ViewContainerRef, effect, inject, signal, untracked } = core;
// Angular 20 renamed it.
const afterEveryRender = Reflect.get(core, version >= 20 ? 'afterEveryRender' : 'afterRender');
const { injectStruxState, injectStruxValue, injectTakesState, emit, observe, publish, store } =
  strux;

/** Each returns a signal of a source's turn. */
const readers = {
  injectStruxValue: (source) => injectStruxValue(source, 'turn'),
  'a handler'(source) {
    const turn = signal(undefined);
    injectTakesState({ [source]: { turn: true } }, (_appState, _source, diff) =>
      turn.set(diff.turn),
    );
    return turn;
  },
};

/** Each returns a function that publishes a turn. */
const writers = {
  'the state signal'(name) {
    const state = injectStruxState(name, { turn: 0 });
    return (turn) => state.set({ turn });
  },
  publish: (name) => (turn) => untracked(() => publish(name, { turn })),
};

const turnOf = (name) => store.getState()[name]?.turn;
/** Ends a loop that the guard has missed. */
const LIMIT = 1000;

describe(`the loop guard in ${label}`, () => {
  let app;
  let page;
  beforeEach(async () => void ([app, page] = [await startApp(), undefined]));

  const places = {
    /** As in most applications, there is one root, and each component is in a view of its own below it. */
    component(setUp) {
      page ??= app.mount(component(() => ({ views: inject(ViewContainerRef) })));
      const mounted = app.zone.run(() =>
        page.instance.views.createComponent(component(() => void setUp())),
      );
      app.tick();
      return mounted;
    },
    root: (setUp) => void app.service(setUp),
  };

  for (const [where, place] of Object.entries(places)) {
    for (const [writer, write] of Object.entries(writers)) {
      for (const [reader, read] of Object.entries(readers)) {
        describe(`with a ${where} effect from ${reader} to ${writer}`, () => {
          const play = (name, other, limit = LIMIT) =>
            place(() => {
              const [heard, say] = [read(other), write(name)];
              writingEffect(() => heard() < limit && say(heard() + 1));
            });

          it('stops and names a loop with plain code', async () => {
            play('Pong', 'Ping');
            observe({ Pong: { turn: true } }, (_appState, _source, { turn }) =>
              publish('Ping', { turn }),
            );
            await settled();
            publish('Ping', { turn: 1 });
            await expectOneLoop(/Ping → Pong → Ping|Pong → Ping → Pong/);
          });

          it('stops and names a loop between two of them', async () => {
            play('Pong', 'Ping');
            play('Ping', 'Pong');
            await settled();
            publish('Ping', { turn: 1 });
            await expectOneLoop(/Ping → Pong → Ping|Pong → Ping → Pong/);
          });

          it('leaves an exchange alone that ends', async () => {
            play('Pong', 'Ping', 90);
            play('Ping', 'Pong', 90);
            await settled();
            publish('Ping', { turn: 1 });
            await until(() => turnOf('Pong') === 90);
          });

          const pauses = {
            'a tick': () => app.tick(),
            'a detectChanges': (mounted) => mounted.hostView.detectChanges(),
            'an await': () => Promise.resolve(),
            'a tick and an await': () => Promise.resolve(app.tick()),
            'a task': nextTask,
          };
          for (const [after, pause] of Object.entries(pauses)) {
            it(`takes 300 fresh changes, each followed by ${after}, for none`, async () => {
              const player = play('Pong', 'Ping');
              // It hears the replies, so their causes reach Angular too.
              const hearer = places.component(() => read('Pong')());
              const deepest = { Ping: 0, Pong: 0 };
              observe({ Ping: { turn: true }, Pong: { turn: true } }, (_appState, source) => {
                deepest[source] = Math.max(deepest[source], runtime.current.cause.depth);
              });
              await settled();
              for (let turn = 1; turn <= 300; turn++) {
                publish('Ping', { turn });
                const paused = pause(player ?? hearer);
                if (paused) await paused;
                // Angular 21 itself takes 100 ticks in one task for a loop.
                if (version >= 21 && !hasZone && turn % 25 === 0) await nextTask();
              }
              await until(() => turnOf('Pong') === 301);
              expect(deepest.Ping).to.equal(0);
              expect(deepest.Pong).to.be.within(1, 3);
            });
          }
        });
      }
    }
  }

  it("follows a service's value into a component's effect, and on through another effect", async () => {
    const heard = app.service(() => readers.injectStruxValue('Ping'));
    const say = app.service(() => writers['the state signal']('Ping'));
    places.component(() => {
      const next = signal(0);
      writingEffect(() => next() && say(next()));
      writingEffect(() => heard() < LIMIT && next.set(heard() + 1));
    });
    await settled();
    publish('Ping', { turn: 1 });
    await expectOneLoop('Ping → Ping');
  });

  it("follows a component's effect that was made before Strux was called", async () => {
    places.component(() => {
      writingEffect(() => heard() < LIMIT && say(heard() + 1));
      const heard = readers.injectStruxValue('Ping');
      const say = writers['the state signal']('Ping');
    });
    await settled();
    publish('Ping', { turn: 1 });
    await expectOneLoop('Ping → Ping');
  });

  for (const [where, place] of Object.entries(places)) {
    it(`stops a loop that a ${where} effect starts in its first run`, async () => {
      place(() => {
        const heard = readers.injectStruxValue('Ping');
        const say = writers.publish('Ping');
        effect(() => (heard() ?? 0) < LIMIT && say((heard() ?? 0) + 1));
      });
      await expectOneLoop('Ping → Ping');
    });
  }

  for (const [where, place] of Object.entries(places)) {
    it(`stops a loop through a ${where} effect that sets other state too`, async () => {
      place(() => {
        const heard = readers.injectStruxValue('Ping');
        const [note, say] = [writers['the state signal']('Status'), writers.publish('Ping')];
        writingEffect(() => heard() < LIMIT && (note(heard()), say(heard() + 1)));
      });
      await settled();
      publish('Ping', { turn: 1 });
      await expectOneLoop('Ping → Ping');
    });

    it(`stops a loop through five ${where} effects, made last to first`, async () => {
      place(() => {
        const signals = [readers.injectStruxValue('Ping'), signal(), signal(), signal(), signal()];
        const say = writers['the state signal']('Ping');
        for (const [at, heard] of [...signals.entries()].toReversed()) {
          const pass = signals[at + 1]?.set ?? ((turn) => say(turn + 1));
          writingEffect(() => heard() < LIMIT && pass.call(signals[at + 1], heard()));
        }
      });
      await settled();
      publish('Ping', { turn: 1 });
      await expectOneLoop('Ping → Ping');
    });
  }

  itIf(version >= 19, "stops a loop through an afterRenderEffect's last phase", async () => {
    places.component(() => {
      const heard = readers.injectStruxValue('Ping');
      const say = writers['the state signal']('Ping');
      core.afterRenderEffect({ read: () => heard() < LIMIT && say(heard() + 1) });
    });
    await settled();
    publish('Ping', { turn: 1 });
    await expectOneLoop('Ping → Ping');
  });

  // Without zone.js, Angular's own error ends it.
  itIf(
    version >= 19 && hasZone,
    'stops a loop through state that a render hook sets for an effect',
    async () => {
      places.component(() => {
        const heard = readers.injectStruxValue('Ping');
        const [size, say] = [injectStruxState('Size', {}), writers.publish('Ping')];
        core.afterRenderEffect(() => heard() < LIMIT && size.set({ turn: heard() }));
        effect(() => size().turn && say(size().turn + 1));
      });
      await settled();
      publish('Ping', { turn: 1 });
      // It runs within a change detection, so Angular complains too.
      await expectOneLoop('Ping → Ping', { besides: /^NG0103/ });
    },
  );

  itIf(
    version >= 19,
    'comes to rest if a hook sets state at every render of a long chain',
    async () => {
      let renders = 0;
      places.component(() => {
        const size = injectStruxState('Size', {});
        readers['a handler']('Ping');
        afterEveryRender(() => {
          if (++renders < LIMIT) size.set({ height: 10 });
        });
      });
      await settled();
      renders = 0;
      const cause = { source: 'Pong', cause: undefined, depth: 30, origin: { changes: 30 } };
      runtime.withCause(cause, () => publish('Ping', { turn: 1 }));
      await settled();
      expect(takeErrors()).to.eql([]);
      expect(renders).to.be.within(1, 2);
    },
  );

  it('stops a loop through eight effects that pass it on in state', async () => {
    places.component(() => {
      const heard = readers.injectStruxValue('Ping');
      const say = writers['the state signal']('Ping');
      const steps = Array.from({ length: 7 }, (_, at) => injectStruxState(`Step/${at}`, {}));
      for (const [at, step] of [...steps.entries()].toReversed()) {
        const pass = steps[at + 1]?.set ?? (({ turn }) => say(turn + 1));
        writingEffect(() => step().turn && pass(step()));
      }
      writingEffect(() => heard() < LIMIT && steps[0].set({ turn: heard() }));
    });
    await settled();
    publish('Ping', { turn: 1 });
    await expectOneLoop('Ping → Ping');
  });

  it('calls a handler while its application is destroyed, late in a long chain', async () => {
    const heard = [];
    app.service(() =>
      injectTakesState({ Dialog: { isOpen: true } }, (_appState, _source, diff) =>
        heard.push(diff),
      ),
    );
    await settled();
    app.mount(component(() => ({ onDestroy: () => publish('Dialog', { isOpen: false }) })));
    // Within a delivery the last words would be queued, and come after the application's end.
    const origin = { changes: 30 };
    runtime.withCause({ source: 'Ping', cause: undefined, depth: 30, origin }, () =>
      app.ref.destroy(),
    );
    await settled();
    expect([heard, takeErrors()]).to.eql([[{ isOpen: false }], []]);
  });

  itIf(version >= 19, "stops a loop through a child's input", async () => {
    const setUp = () => {
      const turn = core.input();
      const say = writers['the state signal']('Ping');
      effect(() => turn() < LIMIT && say(turn() + 1));
      return { turn };
    };
    const Child = component(setUp, '', { inputs: ['turn'] });
    const template = `<${Child.tag} [turn]="heard()" />`;
    const hear = () => ({ heard: readers.injectStruxValue('Ping') });
    app.mount(component(hear, template, { imports: [Child] }));
    await settled();
    publish('Ping', { turn: 1 });
    await expectOneLoop('Ping → Ping');
  });

  it('takes a stream of input that gets into every change detection for no loop', async () => {
    if (hasZone) app = await startApp(core.provideZoneChangeDetection({ runCoalescing: true }));
    const pointer = signal(0);
    let runs = 0;
    places.component(() => {
      const say = writers['the state signal']('Pointer');
      writingEffect(() => (runs++, say(pointer())));
    });
    const badge = app.mount(
      component(() => ({ turn: readers.injectStruxValue('Pointer') }), '{{ turn() }}'),
    );
    while (runs < 130) {
      app.zone.run(() => pointer.update((turn) => turn + 1));
      await nextTask();
    }
    expect(takeErrors()).to.eql([]);
    await until(() => badge.text() === String(pointer()));
  });

  it('takes 200 rows that each hear the others, and speak once, for no loop', async () => {
    let heard = 0;
    const Row = component(() => {
      injectTakesState({ Row: { shown: true } }, () => heard++);
      effect(() => untracked(() => emit('Row', 'shown')));
    });
    app.mount(component(() => {}, `<${Row.tag} />`.repeat(200), { imports: [Row] }));
    await settled();
    expect([heard, takeErrors()]).to.eql([200 * 200, []]);
  });

  it('lends no cause to what comes after a change detection that throws', async () => {
    const setUp = () => ({
      turn: readers.injectStruxValue('Ping'),
      fail: () => {
        throw new Error('boom');
      },
    });
    const mounted = app.mount(component(setUp, '{{ turn() === 1 ? fail() : "" }}'));
    publish('Ping', { turn: 1 });
    await until(() => takeErrors().length);
    mounted.destroy();
    await settled();
    takeErrors();
    const depths = [];
    observe({ Shop: { open: true } }, () => depths.push(runtime.current.cause.depth));
    const player = places.component(() => readers['a handler']('Ping'));
    publish('Ping', { turn: 2 });
    player.hostView.detectChanges();
    publish('Shop', { open: true });
    expect(depths).to.eql([0]);
  });
});
