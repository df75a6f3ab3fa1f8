/**
 * Keeps the loop guard's chain through Vue's flush. Watchers, renders and hooks run later than the
 * write that they react to, so its cause is held for the round of the flush in which they run.
 */
import { effectScope, getCurrentInstance, shallowRef, watch } from 'vue';
import { getCurrentWatcher, queuePostFlushCb } from './needs-vue-3.5.js';
import type { Cause } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

/**
 * Everything in a round shares the held cause, so 200 rows that each publish once would look like a
 * chain of 200 steps. In a loop the same actors come round again. So of all that act for the nth
 * time, only this many move the held cause on. It is more than the steps from one pause of the loop
 * guard to the next, since a loop through remounting has a new actor at each step.
 */
const STEPS_PER_LAP = 25;

/** A cause that is to be held, and the watcher, component or state whose change it is. */
interface Step {
  readonly cause: Cause;
  readonly actor: object | undefined;
}

/** What has happened since the last microtask. */
interface Burst {
  readonly lapsByActor: Map<object, number>;
  readonly stepsByLap: number[];
  /** The deepest that has been asked for since a cause was last held. */
  due?: Step | undefined;
  held?: Cause | undefined;
  /** Stands for the round that holds it, until that is over. */
  round?: object | undefined;
}

let burst: Burst | undefined;
let committer: object | undefined;
let alarms = 0;
const alarm = shallowRef(alarms);

/** A watcher of no component runs first. Each runs once, since Vue limits how often one job may. */
function watchAlarm(): void {
  const onAlarm = (): void => {
    watchAlarm();
    if (burst?.due) hold(burst, burst.due);
  };
  effectScope(true).run(() => watch(alarm, onAlarm, { once: true }));
}

watchAlarm();

function isNextStep({ lapsByActor, stepsByLap }: Burst, { actor }: Step): boolean {
  if (!actor) return true;
  const lap = lapsByActor.get(actor) ?? 0;
  lapsByActor.set(actor, lap + 1);
  return (stepsByLap[lap] = (stepsByLap[lap] ?? 0) + 1) <= STEPS_PER_LAP;
}

function hold(current: Burst, step: Step): void {
  const round = (current.round = {});
  current.due = undefined;
  if (step.cause !== current.held && isNextStep(current, step)) current.held = step.cause;
  runtime.holdCause(current.held);
  const release = (): void => {
    if (current.round !== round) return;
    current.round = undefined;
    runtime.releaseCause();
  };
  // Queued from the round's last phase, it comes after all of that phase's hooks.
  queuePostFlushCb(() => queuePostFlushCb(release));
}

function ask(step: Step): void {
  const isFirst = !burst;
  burst ??= { lapsByActor: new Map(), stepsByLap: [] };
  burst.due = step;
  alarm.value = ++alarms;
  // After the alarm, which has queued Vue's flush.
  if (isFirst) queueMicrotask(endBurst);
}

function endBurst(): void {
  const { due } = burst!;
  burst = undefined;
  // What was set after the flush has a flush of its own to wait for.
  if (due) ask(due);
}

/** Call it just before reactive state is set, so that what reacts to it continues the current chain. */
export function carryCause(): void {
  const { cause } = runtime.current;
  if (!cause || (burst?.due && burst.due.cause.depth >= cause.depth)) return;
  const actor = getCurrentWatcher() ?? getCurrentInstance() ?? committer;
  // A synchronous `render` leaves the cause held for its caller, whose changes are no replies.
  ask({ cause: !actor && burst?.round ? burst.held! : cause, actor });
}

/** Runs `commit` after this round's renders, on behalf of `actor`. */
export function afterRenders(actor: object, commit: () => void): void {
  queuePostFlushCb(() => {
    const outer = committer;
    committer = actor;
    try {
      commit();
    } finally {
      committer = outer;
    }
  });
}
