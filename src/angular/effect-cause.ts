/**
 * Keeps the loop guard's chain through effects. They run later than the write that they react to, so
 * an effect of our own, which comes before them, holds its cause while they run.
 */
import { afterNextRender, ApplicationRef, VERSION, type Injector } from '@angular/core';
import { createError } from '../core/errors.js';
import type { Cause } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { createAlarm } from './alarm.js';

/** Angular does not say when its effects are done, so a cause is held for this many rounds of them. */
const ROUNDS = 5;
/** How often setting state prolongs a hold. A hook that sets it at every render must come to rest. */
const RENEWALS = 4;

/** The cause that is held for the whole of the change detection that is under way. */
let tickCause: Cause | undefined;
/** The cause that is held for the effects that are running. */
let effectCause: Cause | undefined;

/** Notes a cause for the effects to come. Call it just before signals are set. */
export type Carrier = (cause: Cause) => void;

/** Whether the current cause is one that we hold, and so no new step of its chain. */
export function isCauseOurs(): boolean {
  const { cause, held } = runtime.current;
  return cause === held?.cause && (cause === tickCause || cause === effectCause);
}

/** Chooses among the causes that are noted before the effects run. */
class DueCause {
  #step: Cause | undefined;
  /** One that we hold already, and that goes on unless a new step comes. It would outbid its replies. */
  #renewed: Cause | undefined;
  #renewalsLeft = 0;

  /** @returns Whether anything is due. */
  offer(cause: Cause): boolean {
    if (!isCauseOurs()) {
      // The shortest chain counts. The longest would make one chain of 200 rows that hear each
      // other, or of fresh changes that overtake their replies.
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

/** For the effects that share a queue with the injector's. */
export function carryThroughEffects(injector: Injector): Carrier {
  const due = new DueCause();
  let carried: Cause | undefined;
  let roundsLeft = 0;

  function holdForOneRound(): void {
    roundsLeft -= 1;
    effectCause = carried;
    runtime.holdCause(carried);
    setAlarm();
  }

  function letGo(): void {
    carried = undefined;
    effectCause = undefined;
    runtime.releaseCause();
    runtime.holdCause(tickCause);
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
  runtime.releaseCause();
}

let hasReportedMissingField = false;

/** TestBed runs the root's effects by themselves, and no render hook would then release the cause. */
function isOutsideTick(root: Injector): boolean {
  // Angular has no public way to tell whether a change detection is under way.
  const isRunning: unknown = Reflect.get(root.get(ApplicationRef), '_runningTick');
  if (typeof isRunning !== 'boolean' && !hasReportedMissingField) {
    hasReportedMissingField = true;
    runtime.report(
      createError(
        `Angular ${VERSION.full} has no ApplicationRef._runningTick, so the loop guard may take a long run of changes in a TestBed test for a loop. Upgrade Strux, or use an earlier Angular.`,
      ),
    );
  }
  return isRunning === false;
}

/** For a whole change detection, which from Angular 19 on begins with the root's effects. */
export function carryThroughTick(root: Injector): Carrier {
  const due = new DueCause();
  const setAlarm = createAlarm(root, () => {
    const cause = due.take();
    if (isOutsideTick(root)) return;
    if (!tickCause) {
      // `read` is the last phase of the render hooks.
      afterNextRender({ read: endTick }, { injector: root });
      // A change detection that throws never gets that far.
      queueMicrotask(endTick);
    }
    tickCause = cause;
    runtime.holdCause(cause);
  });
  return (cause) => {
    if (due.offer(cause)) setAlarm();
  };
}
