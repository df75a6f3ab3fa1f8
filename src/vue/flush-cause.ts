/**
 * Keeps the loop guard's chain through Vue's flush. Watchers, renders and hooks run later than the
 * write that they react to, so its cause is held for the round of the flush in which they run.
 */
import {
  effectScope,
  getCurrentInstance,
  getCurrentWatcher,
  queuePostFlushCb,
  shallowRef,
  watch,
} from 'vue';
import type { Cause } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';

/**
 * Everything in a round shares the held cause, so 200 rows that each publish once would look like a
 * chain of 200 steps. In a loop the same few actors come round again. So of all that act for the
 * nth time, only this many move the held cause on.
 */
const ACTORS_PER_LAP = 10;

/** What has happened since the last microtask. */
interface Burst {
  readonly lapsByActor: Map<object, number>;
  readonly actorsByLap: number[];
  /** The cause that was last asked for, and the one that is held for it. */
  asked?: Cause | undefined;
  carried?: Cause | undefined;
  isDue: boolean;
  /** Stands for the latest round that holds a cause. */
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
    if (burst?.isDue) hold(burst);
  };
  effectScope(true).run(() => watch(alarm, onAlarm, { once: true }));
}

watchAlarm();

function hold(current: Burst): void {
  const round = (current.round = {});
  current.isDue = false;
  runtime.holdCause(current.carried);
  const release = (): void => {
    if (current.round !== round) return;
    current.round = undefined;
    runtime.releaseCause();
  };
  // Queued from the round's last phase, it comes after all of that phase's hooks.
  queuePostFlushCb(() => queuePostFlushCb(release));
}

function isNextStep({ lapsByActor, actorsByLap, round }: Burst): boolean {
  const actor = getCurrentWatcher() ?? getCurrentInstance() ?? committer;
  // A synchronous `render` leaves the cause held for its caller, whose changes are no replies.
  if (!actor) return !round;
  const lap = lapsByActor.get(actor) ?? 0;
  lapsByActor.set(actor, lap + 1);
  return (actorsByLap[lap] = (actorsByLap[lap] ?? 0) + 1) <= ACTORS_PER_LAP;
}

/** Call it when reactive state is set, so that what reacts to it continues the current chain. */
export function carryCause(): void {
  const { cause } = runtime.current;
  if (!cause || (burst?.isDue && cause === burst.asked)) return;
  const isFirst = !burst;
  burst ??= { lapsByActor: new Map(), actorsByLap: [], isDue: false };
  const current: Burst = burst;
  const isDeepest = !current.isDue || cause.depth > current.carried!.depth;
  if ((isNextStep(current) && isDeepest) || !current.carried) current.carried = cause;
  current.asked = cause;
  current.isDue = true;
  alarm.value = ++alarms;
  // After the alarm, which has queued Vue's flush.
  if (isFirst) queueMicrotask(endBurst);
}

function endBurst(): void {
  // What was set after the flush has a flush of its own to wait for.
  const due = burst!.isDue ? burst!.carried : undefined;
  burst = undefined;
  if (due) runtime.withCause(due, carryCause);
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
