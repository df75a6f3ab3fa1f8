/**
 * Keeps the loop guard's chain through effects. They run later than the write that they react to, so
 * an effect of our own, which comes before them, holds its cause while they run.
 */
import { afterNextRender, ApplicationRef, type Injector } from '@angular/core';
import type { Cause } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { createAlarm } from './alarm.js';

/** Angular does not say when its effects are done, so a cause is held for this many rounds of them. */
const ROUNDS = 5;

/** The cause that is held for the whole of the change detection that is under way. */
let tickCause: Cause | undefined;
/** The cause that is held for the effects that are running. */
let effectCause: Cause | undefined;

/** Notes a cause for the effects to come. Call it just before signals are set. */
export type Carrier = (cause: Cause) => void;

/** The cause to carry, if any. One that we hold reaches the effects anyway, and would outbid its replies. */
export function causeToCarry(): Cause | undefined {
  const { cause, held } = runtime.current;
  const isOurs = cause === held?.cause && (cause === tickCause || cause === effectCause);
  return isOurs ? undefined : cause;
}

/**
 * Of several causes the shortest chain counts. The longest would make one chain of 200 rows that hear
 * each other, or of fresh changes that overtake their replies.
 */
function shorter(due: Cause | undefined, cause: Cause): Cause {
  return due && due.depth <= cause.depth ? due : cause;
}

/** For the effects that share a queue with the injector's. */
export function carryThroughEffects(injector: Injector): Carrier {
  let due: Cause | undefined;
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
    if (due) {
      carried = due;
      roundsLeft = ROUNDS;
      due = undefined;
    }
    if (roundsLeft > 0) holdForOneRound();
    else letGo();
  });

  return (cause) => {
    due = shorter(due, cause);
    setAlarm();
  };
}

function endTick(): void {
  tickCause = undefined;
  runtime.releaseCause();
}

/** TestBed runs the root's effects by themselves, and no render hook would then end the hold. */
function isOutsideTick(root: Injector): boolean {
  // Angular has no public way to tell. Should the field go, this only costs tests their exactness.
  return Reflect.get(root.get(ApplicationRef), '_runningTick') === false;
}

/** For a whole change detection, which from Angular 19 on begins with the root's effects. */
export function carryThroughTick(root: Injector): Carrier {
  let due: Cause | undefined;
  const setAlarm = createAlarm(root, () => {
    const cause = due;
    due = undefined;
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
    due = shorter(due, cause);
    setAlarm();
  };
}
