/**
 * Lets the loop guard follow a chain of changes through Vue's flush. The guard counts steps by each
 * change's cause, but watchers, renders and hooks run later than the write that they react to. So
 * the write's cause is held, which keeps it current, for the round of the flush in which they run.
 */
import { effectScope, getCurrentInstance, shallowRef, watch } from 'vue';
import { causes, type Cause } from '../core/binding/index.js';
import { getCurrentWatcher, queuePostFlushCb } from './needs-vue-3.5.js';
import { untracked } from './untracked.js';

/**
 * All changes in a round share the held cause, so 200 rows that each publish once would look like a
 * chain of 200 steps. In a real loop, the same actors come round again. So an actor's nth change
 * belongs to lap n, and only this many changes in a lap lengthen the chain. Keep the number above
 * the steps between two pauses of the loop guard: a loop that remounts has a new actor each time.
 */
const STEPS_PER_LAP = 25;

/** A cause to hold, and its actor: the watcher, component or state that made the change. */
interface Step {
  readonly cause: Cause;
  readonly actor: object | undefined;
}

/** The steps of one flush, with all its rounds. A microtask after the flush drops this record. */
interface Flush {
  readonly lapsByActor: Map<object, number>;
  readonly stepsByLap: number[];
  /** The step to hold next: of those that are waiting, the one with the longest chain. */
  due?: Step | undefined;
  held?: Cause | undefined;
  /** A token for the round in which `held` is current. Unset once that round is over. */
  round?: object | undefined;
}

let flush: Flush | undefined;
/** The state whose commit is running. */
let committer: object | undefined;
let alarms = 0;
/** Changing this ref makes Vue start a round with the watcher below. */
const alarm = shallowRef(alarms);

/**
 * Holds the due cause at the start of a round, since Vue runs a watcher that has no component
 * first. Each round gets a new watcher, because Vue limits how often one job may run in a flush.
 */
function watchAlarm(): void {
  const onAlarm = (): void => {
    watchAlarm();
    if (flush?.due) hold(flush, flush.due);
  };
  effectScope(true).run(() => watch(alarm, onAlarm, { once: true }));
}

watchAlarm();

function isNextStep({ lapsByActor, stepsByLap }: Flush, { actor }: Step): boolean {
  if (!actor) return true;
  const lap = lapsByActor.get(actor) ?? 0;
  lapsByActor.set(actor, lap + 1);
  return (stepsByLap[lap] = (stepsByLap[lap] ?? 0) + 1) <= STEPS_PER_LAP;
}

function hold(thisFlush: Flush, step: Step): void {
  const round = (thisFlush.round = {});
  thisFlush.due = undefined;
  if (step.cause !== thisFlush.held && isNextStep(thisFlush, step)) thisFlush.held = step.cause;
  causes.hold(thisFlush.held);
  const release = (): void => {
    if (thisFlush.round !== round) return;
    thisFlush.round = undefined;
    causes.release();
  };
  // Queue twice, so that `release` runs after all of this round's post-render hooks.
  queuePostFlushCb(() => queuePostFlushCb(release));
}

function holdInNextRound(step: Step): void {
  const isFirst = !flush;
  flush ??= { lapsByActor: new Map(), stepsByLap: [] };
  flush.due = step;
  alarm.value = ++alarms;
  // Setting the alarm has queued Vue's flush, so this microtask runs after the flush.
  if (isFirst) queueMicrotask(endFlush);
}

function endFlush(): void {
  const { due } = flush!;
  flush = undefined;
  // State that was set after the flush gets another flush, which has to hold its cause.
  if (due) holdInNextRound(due);
}

/** Call just before setting reactive state, so that watchers and renders continue the current chain. */
export function carryCause(): void {
  const cause = causes.current();
  if (!cause || (flush?.due && flush.due.cause.depth >= cause.depth)) return;
  const actor = getCurrentWatcher() ?? getCurrentInstance() ?? committer;
  // After a synchronous `render`, the cause is still held while its caller goes on. The caller's
  // changes do not react to that cause, so they must not lengthen the chain.
  holdInNextRound({ cause: !actor && flush?.round ? flush.held! : cause, actor });
}

/** The commits that wait for this round's renders, by actor. One callback for them all is quicker. */
let commits: Array<[actor: object, commit: () => void]> | undefined;

function runCommits(): void {
  const [due, outer] = [commits ?? [], committer];
  commits = undefined;
  try {
    for (const [actor, commit] of due) {
      committer = actor;
      commit();
    }
  } finally {
    committer = outer;
  }
}

/** Runs `commit` untracked after this round's renders, on behalf of `actor`. */
export function afterRenders(actor: object, commit: () => void): void {
  if (!commits) {
    const run = (): void => commits && untracked(runCommits);
    queuePostFlushCb(run);
    // Vue drops its remaining callbacks when a hook throws in development.
    queueMicrotask(run);
  }
  (commits ??= []).push([actor, commit]);
}
