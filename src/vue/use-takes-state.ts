import {
  getCurrentInstance,
  isProxy,
  isRef,
  onBeforeMount,
  watch,
  type MaybeRefOrGetter,
} from 'vue';
import { checkObserver, hearEventsOfMount, isFunction, Observer } from '../core/binding/index.js';
import type { HandlerFor, HeardName, MemberHandler } from '../core/binding/index.js';
import type { RuleOptions, Rules } from '../core/index.js';
import { callUser } from './call-user.js';
import { queuePostFlushCb, toValue } from './needs-vue-3.5.js';
import { isOnServer, onEnd, whileShown } from './owner.js';
import { asForeign } from './snapshot.js';
import { untracked } from './untracked.js';

interface TakesStateOptions extends RuleOptions {
  /** The name by which `wire` gives the observer rules, and which tools show. */
  readonly name?: MaybeRefOrGetter<string | undefined>;
}

/** Marks what a handler gets, so that the handler's state copies it. */
function markAsForeign(diff: object): void {
  for (const [key, value] of Object.entries(diff)) {
    if (typeof value === 'object') Reflect.set(diff, key, asForeign(value));
  }
}

/** Whether the rules or the name may be reactive. A watcher for fixed ones would only slow the mount. */
function mayChange(rules: unknown, options: TakesStateOptions): boolean {
  return isRef(rules) || isFunction(rules) || isProxy(options) || 'name' in options;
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
  checkObserver('useTakesState', handler, options);
  const observer = new Observer('useTakesState');
  const call: MemberHandler = (appState, source, diff) =>
    callUser(() => {
      markAsForeign(diff);
      return (handler as MemberHandler)(appState, source, diff);
    });
  const declare = (name: unknown, next: unknown): void =>
    observer.declare(observer.parse(name, next, options), call);
  const readName = (): unknown => toValue(options.name);
  const readRules = (): unknown => toValue(rules);
  untracked(() => declare(readName(), readRules()));
  if (isOnServer()) return;

  let isPresent = false;
  const start = (): void =>
    untracked(() => {
      if (observer.connect()) queuePostFlushCb(() => observer.settle());
    });
  const show = (): void => {
    if (isPresent) return;
    isPresent = true;
    start();
  };
  const hide = (): void => {
    isPresent = false;
    observer.disconnect();
  };
  if (mayChange(rules, options)) {
    watch([readName, readRules], ([name, next]) => {
      declare(name, next);
      if (isPresent) start();
    });
  }
  onEnd(hide);
  whileShown(show, hide);
  // A component's children mount first, and the component has to hear what they emit.
  if (!isPresent && getCurrentInstance()) {
    onBeforeMount(() => hearEventsOfMount(observer));
  }
}
