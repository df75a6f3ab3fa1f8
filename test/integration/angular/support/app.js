import * as core from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { afterTest } from '../../../browser/support/page.js';

export const version = Number(core.VERSION.major);
export const hasZone = 'Zone' in globalThis;
export const label = `Angular ${version} ${hasZone ? 'with' : 'without'} zone.js`;

const zoneless = version < 20 ? 'ExperimentalZoneless' : 'Zoneless';
export const { [`provide${hasZone ? 'Zone' : zoneless}ChangeDetection`]: provideChangeDetection } =
  core;

let components = 0;

/** An OnPush component whose fields are what `setUp` returns. `inputs` names its signal inputs. */
export function component(setUp, template = '', { inputs = [], ...metadata } = {}) {
  class Type {
    // Angular warns of two components that look the same.
    static tag = `test-${components++}`;
    constructor() {
      Object.assign(this, setUp(this));
    }
    ngOnInit() {
      this.onInit?.();
    }
    ngOnDestroy() {
      this.onDestroy?.();
    }
  }
  // What Angular's compiler adds for `input()`, when it prepares code for compiling at run time.
  for (const name of inputs) core.Input({ isSignal: true })(Type.prototype, name);
  return core.Component({
    selector: Type.tag,
    standalone: true,
    changeDetection: core.ChangeDetectionStrategy.OnPush,
    template,
    ...metadata,
  })(Type);
}

/** Starts an application that ends with the test. What its `ErrorHandler` gets goes to `reportError`. */
export async function startApp(changeDetection = provideChangeDetection()) {
  const errorHandler = { handleError: (error) => reportError(error) };
  const ref = await createApplication({
    providers: [changeDetection, { provide: core.ErrorHandler, useValue: errorHandler }],
  });
  afterTest(() => ref.destroyed || ref.destroy());
  const { injector } = ref;
  const zone = injector.get(core.NgZone);
  const tick = () => zone.run(() => ref.tick());

  /** Renders a component, and returns its `ComponentRef` with a `text()`. */
  function mount(Type) {
    const hostElement = document.createElement('div').appendChild(document.createElement('div'));
    return zone.run(() => {
      const mounted = core.createComponent(Type, { environmentInjector: injector, hostElement });
      ref.attachView(mounted.hostView);
      ref.tick();
      return Object.assign(mounted, { text: () => hostElement.textContent });
    });
  }

  /** Runs `setUp` as the constructor of a service in the root. */
  const service = (setUp) => zone.run(() => core.runInInjectionContext(injector, setUp));

  // Angular 16 runs effects only while it checks a view.
  mount(component(() => {}));
  return { ref, injector, zone, tick, mount, service };
}

/** An effect that may set signals, which before Angular 19 has to be asked for. */
export function writingEffect(run) {
  return core.effect(run, version < 19 ? { allowSignalWrites: true } : {});
}
