import { LiveObserver } from '../core/live-observer.js';
import { runtime } from '../core/runtime.js';
import type { HandlerFor, HeardName, RuleOptions, Rules } from '../core/types.js';
import { Owner, type InjectorOption, type MaybeSignal } from './owner.js';

interface TakesStateOptions extends RuleOptions, InjectorOption {
  /** The name by which `wire` gives it rules, and which tools show. */
  readonly name?: MaybeSignal<string | undefined>;
}

/**
 * Calls `handler` for each change that passes `rules`, inside Angular's zone if there is one, and
 * marks the view for check. It catches up and answers when a component's effects first run, or
 * for a service in a microtask. It ends with its injector.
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
  const observer = new LiveObserver('injectTakesState', handler, options, (call) =>
    owner.inside(() => {
      owner.markForCheck();
      return call();
    }),
  );
  const start = (): void =>
    observer.start((settle) => queueMicrotask(() => owner.ifActive(settle)));
  owner.onEnd(() => observer.leave());

  if (typeof rules !== 'function' && typeof options.name !== 'function') {
    observer.declare(options.name, rules);
    // Catching up now would call the handler before the rest of its class's fields exist.
    observer.waiting = true;
    owner.ifActive(start);
  } else {
    // Signals are first read when effects run, by when the component's children may have emitted.
    owner.ifActive(() => (observer.eventMark = runtime.markEvents()));
  }
  owner.watch([options.name, rules], (name, current) => {
    observer.declare(name, current);
    observer.waiting = false;
    start();
  });
}
