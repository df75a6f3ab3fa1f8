import { ChangeDetectorRef, inject, Injector, PLATFORM_ID, VERSION } from '@angular/core';
import { causes, checkObject, createError, isFunction, reject } from '../core/binding/index.js';
import { APPLICATION, HAS_VIEW_EFFECTS, type Application } from './application.js';
import { carryThroughEffects, isCauseOurs, type Carrier } from './effect-cause.js';
import type { FollowUp } from './follow-up.js';
import {
  assertInInjectionContext,
  DestroyRef,
  effect,
  signal,
  untracked,
} from './needs-angular-16.2.js';

/** A value, or a signal or other function that returns it. */
export type MaybeSignal<Value> = Value | (() => Value);

export interface InjectorOption {
  /** The state, value or observer ends with this injector. Pass it outside an injection context. */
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

function findApplication(caller: string, injector: Injector): Application {
  const application = injector.get(APPLICATION, null);
  if (application) return application;
  throw createError(
    `${caller} needs an injector within an application. In a platform's service, use publish, observe or select.`,
  );
}

/** The component, directive or service that calls one of Strux's `inject` functions. */
export class Owner {
  readonly isOnServer: boolean;
  #hasEnded = false;
  readonly #injector: Injector;
  readonly #application: Application;
  /** The owner's view, or `null` for a service that no view provides. */
  readonly #view: ChangeDetectorRef | null;
  readonly #carry: Carrier | undefined;

  /** @throws If the injector has been destroyed. Nothing has joined the store at that point. */
  constructor(caller: string, options: unknown, api: (...args: never[]) => unknown) {
    const injector = (this.#injector = findInjector(caller, options, api));
    injector.get(DestroyRef).onDestroy(() => (this.#hasEnded = true));
    // For a destroyed view, Angular 19 calls that callback at once. Other versions throw.
    if (this.#hasEnded)
      throw createError(`${caller}'s injector has been destroyed. Pass one that is still in use.`);
    this.isOnServer = injector.get(PLATFORM_ID, null) === 'server';
    this.#application = findApplication(caller, injector);
    this.#view = injector.get(ChangeDetectorRef, null);
    // A view runs its effects until none is due, with no root effect in between. So each owner
    // needs an effect of its own to hold the loop guard's cause.
    if (HAS_VIEW_EFFECTS) this.#carry = carryThroughEffects(injector);
  }

  get #isActive(): boolean {
    return !this.#hasEnded && !this.isOnServer;
  }

  get followUp(): FollowUp {
    return this.#application.followUp;
  }

  onEnd(end: () => void): void {
    this.#injector.get(DestroyRef).onDestroy(() => this.#application.outside(end));
  }

  /** Runs `work` now, untracked and outside the zone, unless the owner is on a server or has ended. */
  ifActive(work: () => void): void {
    if (this.#isActive) this.#application.outside(work);
  }

  /**
   * Calls `onValues` when a view's effects first run, or for a service in a microtask, and again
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
    const runFirst = (): void => {
      try {
        if (!last && this.#isActive) run();
      } catch {
        // The effect tries again, and hands what is thrown then to the application's ErrorHandler.
        last = undefined;
      }
    };
    // Angular 16 runs effects before it sets inputs, so there the first run waits for the check to end.
    const isReady = signal(!this.#view || VERSION.major !== '16');
    const afterCheck = (): void => {
      // The effect's next run would be too late for the events that the view's children have emitted.
      runFirst();
      this.#application.inside(() => isReady.set(true));
    };
    const runWhenReady = (): void => (isReady() ? run() : void Promise.resolve().then(afterCheck));
    untracked(() => effect(runWhenReady, { injector: this.#injector }));
    if (!this.#view) queueMicrotask(runFirst);
  }

  /** Call just before setting a signal, so that the loop guard follows the change into its effects. */
  carryCause(): void {
    const cause = causes.current();
    if (!cause || this.#hasEnded) return;
    this.#application.carry(cause);
    if (!isCauseOurs()) this.#carry?.(cause);
  }

  /** Calls a handler or a method, which may set fields that no signal tracks. */
  callUser(call: () => unknown): unknown {
    return this.inside(() => {
      if (this.#view) this.#application.markForCheck(this.#view);
      return call();
    });
  }

  /** Runs `work` in Angular's zone, so that the owner renders a change from outside Angular. */
  inside<Result>(work: () => Result): Result {
    return this.#application.inside(() => {
      this.carryCause();
      return work();
    });
  }
}
