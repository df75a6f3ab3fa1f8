import { useState } from 'react';
import { checkObserver, Observer, shapeOf } from '../src/core/binding/index.js';
import type { HandlerFor, HeardName, MemberHandler } from '../src/core/binding/index.js';
import type { ObserveOptions, Rules } from '../src/core/index.js';
import { useConnection } from './use-connection.js';

/**
 * Calls `handler` for each change that passes `rules`, while the component is mounted. Rules and
 * handler may be written inline: the closures of the latest commit are used, and the component
 * only subscribes anew when a source, key, mode or option differs.
 *
 * @throws {TypeError} While rendering, if a rule, the handler or an option is malformed.
 * @example
 * useTakesState({ Cart: { count: (now) => now > limit } }, (appState, source, diff) => {
 *   setWarning(`${diff.count} is over the limit`);
 * });
 */
export function useTakesState<Source extends HeardName>(
  rules: Rules<Source>,
  handler: NoInfer<HandlerFor<Source>>,
  options: Omit<ObserveOptions, 'signal' | 'id'> = {},
): void {
  checkObserver('useTakesState', handler, options);
  const [observer] = useState(() => new Observer('useTakesState'));
  const parsed = observer.parse(options.name, rules, options);
  useConnection(observer, {
    declare: (beforeCall) =>
      observer.declare(parsed, (...delivery) => {
        beforeCall();
        return (handler as MemberHandler)(...delivery);
      }),
    connect: () => observer.connect(),
    shape: shapeOf(parsed),
  });
}
