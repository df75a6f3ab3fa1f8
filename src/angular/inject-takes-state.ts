import { checkObserver, hearEventsOfMount, Observer } from '../core/binding/index.js';
import type { HandlerFor, HeardName, MemberHandler } from '../core/binding/index.js';
import type { RuleOptions, Rules } from '../core/index.js';
import { Owner, type InjectorOption, type MaybeSignal } from './owner.js';

interface TakesStateOptions extends RuleOptions, InjectorOption {
  /** The name by which `wire` gives the observer rules, and which tools show. */
  readonly name?: MaybeSignal<string | undefined>;
}

/**
 * Calls `handler` for each change that passes `rules`, inside Angular's zone if there is one, and
 * marks the view for check. The observer catches up and answers when a component's effects first run, or
 * for a service in a microtask. The observer ends with its injector.
 *
 * @throws {TypeError} If a rule, the handler or an option is malformed.
 * @example
 * constructor() {
 *   injectTakesState({ Shop: { viewed: true } }, (appState, source, diff) => this.last.set(diff.viewed));
 * }
 */
export function injectTakesState<Source extends HeardName>(
  rules: MaybeSignal<Rules<Source>>,
  handler: NoInfer<HandlerFor<Source>>,
  options: TakesStateOptions = {},
): void {
  const owner = new Owner('injectTakesState', options, injectTakesState);
  checkObserver('injectTakesState', handler, options);
  const observer = new Observer('injectTakesState');
  const call: MemberHandler = (...delivery) =>
    owner.callUser(() => (handler as MemberHandler)(...delivery));
  const connect = (phase: 'waiting' | 'ready'): void => {
    if (observer.connect(phase)) queueMicrotask(() => owner.ifActive(() => observer.settle()));
  };
  owner.onEnd(() => observer.disconnect());

  if (typeof rules !== 'function' && typeof options.name !== 'function') {
    observer.declare(observer.parse(options.name, rules, options), call);
    // Catching up now would call the handler before the rest of its class's fields exist.
    owner.ifActive(() => connect('waiting'));
  } else {
    // Signals are first read when effects run, by when the component's children may have emitted.
    owner.ifActive(() => hearEventsOfMount(observer));
  }
  owner.watch([options.name, rules], (name, current) => {
    observer.declare(observer.parse(name, current, options), call);
    connect('ready');
  });
}
