import {
  assertInInjectionContext,
  ChangeDetectorRef,
  DestroyRef,
  effect,
  inject,
  Injector,
  NgZone,
  PLATFORM_ID,
  untracked,
} from '@angular/core';
import { checkObject, isFunction, reject } from '../core/checks.js';
import { createCauseCarrier } from './effect-cause.js';

/** A value, or a signal or other function that returns it. */
export type MaybeSignal<Value> = Value | (() => Value);

export interface InjectorOption {
  /** What it ends with. It is needed outside an injection context. */
  readonly injector?: Injector | undefined;
}

export function valueOf<Value>(value: MaybeSignal<Value>): Value {
  return isFunction(value) ? (value() as Value) : value;
}

function findInjector(caller: string, options: unknown, api: () => unknown): Injector {
  const { injector } = checkObject(`${caller}'s options`, options) as InjectorOption;
  if (injector === undefined) {
    assertInInjectionContext(api);
    return inject(Injector);
  }
  return typeof injector?.get === 'function'
    ? injector
    : reject(`${caller}'s injector`, 'an Injector', injector);
}

/** The component, directive or service that one of the functions is called for. */
export class Owner {
  readonly isOnServer: boolean;
  /** It is `null` for a service that no view provides. */
  readonly view: ChangeDetectorRef | null;
  #hasEnded = false;
  readonly #endings: Array<() => void> = [];
  readonly #injector: Injector;
  readonly #zone: NgZone | null;
  #carryCause: (() => void) | undefined;

  /** It throws as Angular does if the injector has been destroyed, before anything has joined. */
  constructor(caller: string, options: unknown, api: (...args: never[]) => unknown) {
    const injector = (this.#injector = findInjector(caller, options, api));
    this.isOnServer = injector.get(PLATFORM_ID, null) === 'server';
    this.view = injector.get(ChangeDetectorRef, null);
    this.#zone = injector.get(NgZone, null);
    injector.get(DestroyRef).onDestroy(() => {
      this.#hasEnded = true;
      for (const end of this.#endings) this.outside(end);
    });
    if (this.#isActive) this.#carryCause = untracked(() => createCauseCarrier(injector));
  }

  get #isActive(): boolean {
    return !this.#hasEnded && !this.isOnServer;
  }

  onEnd(end: () => void): void {
    this.#endings.push(end);
  }

  /** Runs `work` now, unless it is on a server or has ended. */
  ifActive(work: () => void): void {
    if (this.#isActive) this.outside(work);
  }

  /**
   * Calls `onValues` when a component's inputs are set, or for a service in a microtask, and again
   * whenever one of the values changes.
   */
  watch(sources: readonly unknown[], onValues: (...values: unknown[]) => void): void {
    if (!this.#isActive) return;
    let last: unknown[] | undefined;
    const run = (): void => {
      const values = sources.map(valueOf);
      if (last?.every((value, at) => Object.is(value, values[at]))) return;
      last = values;
      this.ifActive(() => onValues(...values));
    };
    untracked(() => effect(run, { injector: this.#injector }));
    if (this.view) return;
    queueMicrotask(() => {
      try {
        if (!last && this.#isActive) run();
      } catch {
        // The effect tries again, and hands what is thrown then to the application's ErrorHandler.
        last = undefined;
      }
    });
  }

  /** Call it just before setting a signal, so that effects continue the current chain. */
  carryCause(): void {
    if (this.#isActive) untracked(() => this.#carryCause!());
  }

  /** Runs what Strux does to the owner so that Angular notices, whoever has set it off. */
  inside<Result>(work: () => Result): Result {
    const run = (): Result => {
      this.carryCause();
      return untracked(work);
    };
    if (!this.#zone || !('Zone' in globalThis)) return run();
    return this.#zone.run(() => {
      // With a microtask pending, leaving the zone does not detect changes once for each observer.
      void Promise.resolve().then(() => {});
      return run();
    });
  }

  /** Runs what reaches other teams' code, whose reads and timers are not this application's. */
  outside(work: () => void): void {
    untracked(() => (this.#zone ? this.#zone.runOutsideAngular(work) : work()));
  }
}
