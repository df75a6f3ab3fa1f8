import { getCurrentInstance, onBeforeMount, watch, type MaybeRefOrGetter } from 'vue';
import { queuePostFlushCb, toValue } from './needs-vue-3.5.js';
import { isPromise } from '../core/errors.js';
import { LiveObserver } from '../core/live-observer.js';
import type { Message } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import type { HandlerFor, HeardName, RuleOptions, Rules } from '../core/types.js';
import { carryCause } from './flush-cause.js';
import { isOnServer, onEnd, whileShown } from './owner.js';
import { asForeign } from './snapshot.js';
import { untracked } from './untracked.js';

interface TakesStateOptions extends RuleOptions {
  /** The name by which `wire` gives it rules, and which tools show. */
  readonly name?: MaybeRefOrGetter<string | undefined>;
}

/** Neither what the handler gets, nor what it replies, is anybody's live state. */
function callHandler(call: () => unknown, diff: object): unknown {
  carryCause();
  return untracked(() => {
    for (const [key, value] of Object.entries(diff)) {
      if (typeof value === 'object') Reflect.set(diff, key, asForeign(value));
    }
    const isAsked = !!(runtime.current.cause as Message | undefined)?.request;
    const reply = call();
    if (!isAsked) return reply;
    return isPromise(reply) ? reply.then(asForeign) : asForeign(reply);
  });
}

/**
 * Calls `handler` for each change that passes `rules`. A component observes from its mount, except
 * while `<KeepAlive>` has put it away. Another effect scope observes at once, so with `catchUp` the
 * first call may come before this returns.
 *
 * @throws {TypeError} If a rule, the handler or an option is malformed.
 * @example
 * useTakesState({ Shop: { viewed: true } }, (appState, source, diff) => {
 *   recent.value.unshift(diff.viewed);
 * });
 */
export function useTakesState<Source extends HeardName>(
  rules: MaybeRefOrGetter<Rules<Source>>,
  handler: NoInfer<HandlerFor<Source>>,
  options: TakesStateOptions = {},
): void {
  const observer = new LiveObserver('useTakesState', handler, options, callHandler);
  const readName = (): unknown => toValue(options.name);
  const readRules = (): unknown => toValue(rules);
  untracked(() => observer.declare(readName(), readRules()));
  if (isOnServer()) return;

  let isPresent = false;
  const start = (): void => untracked(() => observer.start(queuePostFlushCb));
  const show = (): void => {
    if (isPresent) return;
    isPresent = true;
    start();
  };
  const hide = (): void => {
    isPresent = false;
    observer.leave();
  };
  watch([readName, readRules], ([name, next]) => {
    observer.declare(name, next);
    if (isPresent) start();
  });
  onEnd(hide);
  whileShown(show, hide);
  // A component's children mount before it does, and it has to hear what they emit.
  if (!isPresent && getCurrentInstance()) {
    onBeforeMount(() => (observer.eventMark = runtime.markEvents()));
  }
}
