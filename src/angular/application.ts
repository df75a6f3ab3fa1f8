import {
  ApplicationRef,
  ErrorHandler,
  inject,
  InjectionToken,
  Injector,
  NgZone,
  VERSION,
  type ChangeDetectorRef,
} from '@angular/core';
import type { Cause } from '../core/binding/index.js';
import { createAlarm } from './alarm.js';
import {
  carryThroughEffects,
  carryThroughTick,
  isCauseOurs,
  type Carrier,
} from './effect-cause.js';
import { FollowUp } from './follow-up.js';
import { DestroyRef, untracked } from './needs-angular-16.2.js';

/** From Angular 19 on, the root and each view have their own queue of effects. Before, all share one. */
export const HAS_VIEW_EFFECTS = Number(VERSION.major) >= 19;

/** A chain of this many changes may be a loop, but is still far from the loop guard's limit. */
const LONG_CHAIN = 20;

/** What all components and services that use Strux in one Angular application share. */
export class Application {
  readonly #root = inject(Injector);
  readonly #zone = inject(NgZone);
  readonly followUp = new FollowUp(this.#zone);
  readonly #marked = new Set<ChangeDetectorRef>();
  readonly #markLater: () => void;
  readonly #carry: Carrier;
  #isTickQueued = false;
  #hasEnded = false;

  constructor() {
    inject(DestroyRef).onDestroy(() => (this.#hasEnded = true));
    const root = this.#root;
    // Angular queues an effect by the zone in which it was made, so make this one in Angular's.
    this.#carry = this.inside(() =>
      HAS_VIEW_EFFECTS ? carryThroughTick(root) : carryThroughEffects(root),
    );
    this.#markLater = createAlarm(root, () => {
      for (const view of this.#marked) view.markForCheck();
      this.#marked.clear();
    });
  }

  /**
   * Makes the application's next effects continue the chain of changes that `cause` belongs to.
   *
   * A long chain gets its change detection in a microtask. One that waited for a task could serve
   * fresh input too, and a steady stream of input would then lengthen the chain until it looked
   * like a loop.
   */
  carry(cause: Cause): void {
    this.#carry(cause);
    if (cause.depth < LONG_CHAIN || isCauseOurs() || this.#isTickQueued) return;
    this.#isTickQueued = true;
    queueMicrotask(() => {
      this.#isTickQueued = false;
      if (this.#hasEnded) return;
      const application = this.#root.get(ApplicationRef);
      try {
        this.#zone.run(() => application.tick());
      } catch (error) {
        this.#root.get(ErrorHandler).handleError(error);
      }
    });
  }

  markForCheck(view: ChangeDetectorRef): void {
    view.markForCheck();
    // Mark again later: Angular ignores a mark during a check, as when a view's effect publishes.
    this.#marked.add(view);
    this.#markLater();
  }

  /** Runs `work` untracked and in Angular's zone, so that a change from outside Angular is rendered. */
  inside<Result>(work: () => Result): Result {
    if (!('Zone' in globalThis)) return untracked(work);
    return untracked(() =>
      this.#zone.run(() => {
        // Without a pending microtask, change detection would run once for each observer.
        void Promise.resolve().then(() => {});
        return work();
      }),
    );
  }

  /**
   * Runs `work` untracked and outside the zone, since it may call other teams' code, such as a
   * handler that starts a timer.
   */
  outside(work: () => void): void {
    untracked(() => this.#zone.runOutsideAngular(work));
  }
}

export const APPLICATION = new InjectionToken('Strux', {
  providedIn: 'root',
  factory: () => new Application(),
});
