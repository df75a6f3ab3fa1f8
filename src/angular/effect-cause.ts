/**
 * Keeps the loop guard's chain through effects. They run later than the write that they react to, so
 * an effect of our own, which comes before them, holds its cause while they run.
 */
import { afterNextRender, type Injector } from '@angular/core';
import type { Cause } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import { createAlarm } from './alarm.js';

/** Angular does not say when its effects are done, so a cause is held for this many rounds of them. */
const ROUNDS = 5;

/** The cause that is held for the whole of the change detection that is under way. */
let tickCause: Cause | undefined;

/** Notes a cause for the effects to come. Call it just before signals are set. */
export type Carrier = (cause: Cause) => void;

/**
 * Of several causes the shortest chain counts. A loop lengthens them all, whereas the longest would
 * make one chain of 200 rows that hear each other, or of fresh changes that overtake their replies.
 */
function shorter(due: Cause | undefined, cause: Cause): Cause {
  return due && due.depth <= cause.depth ? due : cause;
}

/** For the effects that share a queue with the injector's. */
export function carryThroughEffects(injector: Injector): Carrier {
  let due: Cause | undefined;
  let held: Cause | undefined;
  let roundsLeft = 0;
  const ring = createAlarm(injector, () => {
    if (due) [held, due, roundsLeft] = [due, undefined, ROUNDS];
    if (roundsLeft-- > 0) {
      runtime.holdCause(held);
      return ring();
    }
    held = undefined;
    runtime.releaseCause();
    runtime.holdCause(tickCause);
  });
  return (cause) => {
    due = shorter(due, cause);
    ring();
  };
}

function endTick(): void {
  tickCause = undefined;
  runtime.releaseCause();
}

/** For a whole change detection, which from Angular 19 on begins with the root's effects. */
export function carryThroughTick(root: Injector): Carrier {
  let due: Cause | undefined;
  const ring = createAlarm(root, () => {
    if (!tickCause) {
      afterNextRender(endTick, { injector: root });
      // A change detection that throws never gets that far.
      queueMicrotask(endTick);
    }
    [tickCause, due] = [due, undefined];
    runtime.holdCause(tickCause);
  });
  return (cause) => {
    due = shorter(due, cause);
    ring();
  };
}
