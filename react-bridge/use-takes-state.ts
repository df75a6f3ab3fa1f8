import { useState } from 'react';
import { HookObserver } from '../src/core/hook-observer.js';
import { checkObserver } from '../src/core/observe.js';
import type { MemberHandler, Rule } from '../src/core/protocol.js';
import { parseRules } from '../src/core/rules.js';
import { runtime } from '../src/core/runtime.js';
import type { HandlerFor, ObserveOptions, Rules, HeardName } from '../src/core/types.js';
import { isDeep } from './held-cause.js';
import { useInsertionEffect } from './needs-react-18.js';
import { useCauseInEffects, useRenderTrigger, type Caused } from './use-cause-in-effects.js';
import { hearEventsOfCommit, useCommitEffect } from './use-commit-effect.js';

const UNCAUSED: Caused = { cause: undefined };

/** All of a rule but its functions. */
function shapeOf({ id, always, catchUp, validator, into, map, answers }: Rule): unknown[] {
  return [id, always, catchUp, validator === true, into, !!map, answers];
}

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
  const name = checkObserver('useTakesState', handler, options);
  const [observer] = useState(() => new HookObserver());
  const parsed = parseRules(observer, name ?? 'useTakesState', rules, options);
  const shape = JSON.stringify(parsed.map(shapeOf));
  const [joins, setJoins] = useState(0);
  const [heard, setHeard] = useState(UNCAUSED);
  const { carrier, isHydrating } = useRenderTrigger();

  const callHandler: MemberHandler = (...delivery) => {
    const { cause } = runtime.current;
    // The handler may set state of React's own. Rendering with it keeps a long chain unbroken.
    if (isDeep(cause)) setHeard({ cause });
    return (handler as MemberHandler)(...delivery);
  };
  // Insertion effects precede all layout effects, in which other components publish.
  useInsertionEffect(() => {
    observer.latest = { rules: parsed, handler: callHandler };
    if (!observer.hasJoined) hearEventsOfCommit(observer);
  });
  // Before the next effect, so that it follows the commit which that one asks for.
  useCommitEffect(() => observer.settle(), [observer, joins]);
  useCommitEffect(() => {
    const isFirst = !observer.hasJoined;
    if (!observer.join(name)) return;
    // One more render would make React discard the server's HTML of a boundary that is still hydrating.
    if (isHydrating && isFirst) void Promise.resolve().then(() => observer.settle());
    else setJoins((count) => count + 1);
  }, [observer, name, shape]);
  useCommitEffect(() => () => observer.leave(), [observer]);
  useCauseInEffects(heard, carrier);
}
