/**
 * Lets the loop guard follow a chain of changes through Angular's effects. The guard counts steps
 * by each change's cause, but effects run later than the write that they react to. So an effect of
 * Strux's runs ahead of them and holds the write's cause, which keeps it current while they run.
 */
import { ApplicationRef, VERSION, type Injector } from '@angular/core';
import { causes, isCauseHeld, reportOnce, type Cause } from '../core/binding/index.js';
import { createAlarm } from './alarm.js';
import { afterNextRender } from './needs-angular-16.2.js';

/** Angular does not say when its effects are done, so a cause is held for this many rounds of them. */
const ROUNDS = 5;
/** How often setting state may prolong a hold, so that a hook which sets at every render comes to rest. */
const RENEWALS = 4;

/** The cause that is held for the whole of the change detection that is under way. */
let tickCause: Cause | undefined;
/** The cause that is held for the effects that are running. */
let effectCause: Cause | undefined;

/** Notes a cause for the next effects to continue. Call just before setting a signal. */
export type Carrier = (cause: Cause) => void;

/** Whether the current cause is one that this file holds, and so is no new step of its chain. */
export function isCauseOurs(): boolean {
  const cause = causes.current();
  return isCauseHeld() && (cause === tickCause || cause === effectCause);
}

/** Chooses which cause to hold, when several are noted before the effects run. */
class DueCause {
  #step: Cause | undefined;
  /** A cause that is held already. A new step goes first, or the loop guard would miss that step. */
  #renewed: Cause | undefined;
  #renewalsLeft = 0;

  /** @returns Whether there is now a cause for `take`. */
  offer(cause: Cause): boolean {
    if (!isCauseOurs()) {
      // Prefer the shortest chain. With the longest, 200 rows that hear each other would look like
      // a loop, and so would fresh changes that overtake their replies.
      if (!this.#step || cause.depth < this.#step.depth) this.#step = cause;
      this.#renewalsLeft = RENEWALS;
    } else if (!this.#renewed && this.#renewalsLeft > 0) {
      this.#renewed = cause;
      this.#renewalsLeft -= 1;
    }
    return !!(this.#step ?? this.#renewed);
  }

  take(): Cause | undefined {
    const cause = this.#step ?? this.#renewed;
    this.#step = this.#renewed = undefined;
    return cause;
  }
}

/** Makes a carrier that holds a cause for the effects that share a queue with the injector's. */
export function carryThroughEffects(injector: Injector): Carrier {
  const due = new DueCause();
  let carried: Cause | undefined;
  let roundsLeft = 0;

  function holdForOneRound(): void {
    roundsLeft -= 1;
    effectCause = carried;
    causes.hold(carried);
    setAlarm();
  }

  function letGo(): void {
    carried = undefined;
    effectCause = undefined;
    causes.release();
    causes.hold(tickCause);
  }

  const setAlarm = createAlarm(injector, () => {
    const cause = due.take();
    if (cause) {
      carried = cause;
      roundsLeft = ROUNDS;
    }
    if (roundsLeft > 0) holdForOneRound();
    else letGo();
  });

  return (cause) => {
    if (due.offer(cause)) setAlarm();
  };
}

function endTick(): void {
  tickCause = undefined;
  causes.release();
}

/** True when TestBed runs the root's effects alone. No render hook would then release a held cause. */
function isOutsideTick(root: Injector): boolean {
  // Angular has no public way to tell whether a change detection is under way.
  const isRunning: unknown = Reflect.get(root.get(ApplicationRef), '_runningTick');
  if (typeof isRunning !== 'boolean') {
    reportOnce(
      "Angular's _runningTick",
      `Angular ${VERSION.full} has no ApplicationRef._runningTick, so the loop guard may take a long run of changes in a TestBed test for a loop. Upgrade Strux, or use an earlier Angular.`,
    );
  }
  return isRunning === false;
}

/**
 * Makes a carrier that holds a cause for a whole change detection. From Angular 19 on, a change
 * detection begins with the root's effects.
 */
export function carryThroughTick(root: Injector): Carrier {
  const due = new DueCause();
  const setAlarm = createAlarm(root, () => {
    const cause = due.take();
    if (isOutsideTick(root)) return;
    if (!tickCause) {
      // `read` is the last phase of the render hooks.
      afterNextRender({ read: endTick }, { injector: root });
      // A change detection that throws never reaches its render hooks.
      queueMicrotask(endTick);
    }
    tickCause = cause;
    causes.hold(cause);
  });
  return (cause) => {
    if (due.offer(cause)) setAlarm();
  };
}
