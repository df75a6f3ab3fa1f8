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
import { DestroyRef, untracked } from './needs-angular-16.2.js';
import type { Cause } from '../core/protocol.js';
import { createAlarm } from './alarm.js';
import {
  carryThroughEffects,
  carryThroughTick,
  isCauseOurs,
  type Carrier,
} from './effect-cause.js';
import { FollowUp } from './follow-up.js';

/** Before Angular 19, all effects share one queue. Since then each view has one, and so has the root. */
export const HAS_VIEW_EFFECTS = Number(VERSION.major) >= 19;

/** A chain of this many steps is suspect, and still far from the loop guard's limit. */
const LONG_CHAIN = 20;

/** What all owners in one Angular application share. */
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
    // Effects are queued by the zone that they were made in.
    this.#carry = this.inside(() =>
      HAS_VIEW_EFFECTS ? carryThroughTick(root) : carryThroughEffects(root),
    );
    this.#markLater = createAlarm(root, () => {
      for (const view of this.#marked) view.markForCheck();
      this.#marked.clear();
    });
  }

  /**
   * Has the application's next effects continue a chain. A change detection that waits for a task may
   * serve fresh input too, so a steady stream of it would lengthen the chain for ever. One that comes
   * at once has no input, and so ends every chain that is no loop.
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
    // Angular ignores a mark that comes while it checks views, as when one's effect has published.
    this.#marked.add(view);
    this.#markLater();
  }

  /** Runs `work` so that Angular notices, whoever has set it off. */
  inside<Result>(work: () => Result): Result {
    if (!('Zone' in globalThis)) return untracked(work);
    return untracked(() =>
      this.#zone.run(() => {
        // With a microtask pending, leaving the zone does not detect changes once for each observer.
        void Promise.resolve().then(() => {});
        return work();
      }),
    );
  }

  /** Runs what reaches other teams' code, whose reads and timers are not this application's. */
  outside(work: () => void): void {
    untracked(() => this.#zone.runOutsideAngular(work));
  }
}

export const APPLICATION = new InjectionToken('Strux', {
  providedIn: 'root',
  factory: () => new Application(),
});
