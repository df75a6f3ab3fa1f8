import { useState } from 'react';
import {
  causes,
  checkObserver,
  hearEventsOfMount,
  Observer,
  shapeOf,
} from '../src/core/binding/index.js';
import type { Cause, HandlerFor, HeardName, MemberHandler } from '../src/core/binding/index.js';
import type { ObserveOptions, Rules } from '../src/core/index.js';
import { holdCause, isDeep, releaseCause } from './held-cause.js';
import { useInsertionEffect } from './needs-react-18.js';
import { useCommitEffect, useIsHydrating } from './use-commit-effect.js';

/** A render that the hook has asked for. Its commit holds `cause`, or else releases the cause of `ticket`. */
interface Render {
  cause?: Cause | undefined;
  ticket?: number | undefined;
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
  checkObserver('useTakesState', handler, options);
  const [observer] = useState(() => new Observer('useTakesState'));
  const parsed = observer.parse(options.name, rules, options);
  const [render, setRender] = useState<Render>({});
  const isHydrating = useIsHydrating();
  if (!observer.hasConnected) hearEventsOfMount(observer);

  // Insertion effects precede all layout effects, in which other components publish.
  useInsertionEffect(() => {
    if (render.cause) render.ticket = holdCause(render.cause);
    observer.declare(parsed, (...delivery) => {
      const cause = causes.current();
      // The handler may set state of React's own. Rendering in the same batch keeps a long chain unbroken.
      if (isDeep(cause)) setRender({ cause });
      return (handler as MemberHandler)(...delivery);
    });
  });
  // Keep this effect first, so that it runs in the commit that the next effect asks for.
  useCommitEffect(() => {
    const { cause, ticket } = render;
    render.cause = undefined;
    // React runs a commit's effects before it renders again, so one more render marks their end.
    if (cause) setRender((latest) => (latest === render ? { ticket } : latest));
    else releaseCause(ticket);
    observer.settle();
  }, [observer, render]);
  useCommitEffect(() => {
    if (!observer.connect()) return;
    // One more render would make React discard the server's HTML of a boundary that is still hydrating.
    if (isHydrating) void Promise.resolve().then(() => observer.settle());
    else setRender((latest) => ({ ...latest }));
  }, [observer, shapeOf(parsed)]);
  useCommitEffect(() => () => observer.disconnect(), [observer]);
}
