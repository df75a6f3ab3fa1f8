/** Declaring who hears what: `wire` for observers by name, and `observe` for plain code. */
import type { MemberHandler } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkObject, checkObserver, checkOptionalName, namesIn } from '../util/checks.js';
import { declare } from './declaration.js';
import type { HandlerFor, HeardName, ObserveOptions, Rules, WireOptions } from './types.js';
import type { Wiring } from './wire-types.js';

/**
 * Gives rules to observers by name, so that a wiring file imports no component. They apply to
 * present and future instances, and override a class's own rule for the same source and key.
 *
 * @returns A function that takes these rules back.
 * @throws {TypeError} If any rule or option is malformed. Nothing of the call then applies.
 * @example
 * wire({ Badge: { Cart: { count: true } } }, { catchUp: true, id: 'shell/wiring' });
 */
export function wire(wiring: Wiring, options: WireOptions = {}): () => void {
  const { id } = checkObject("wire's options", options);
  const rules = namesIn(wiring, () => "wire's wiring").flatMap((name) =>
    runtime.parseRules(name, name, Reflect.get(wiring, name), options),
  );
  const takeBack = declare(
    'wire',
    { id },
    {
      start: () => runtime.addRules(rules),
      end: () => runtime.removeRules(rules),
    },
  );
  for (const listener of runtime.wireListeners) listener();
  return takeBack;
}

/**
 * Calls `handler` for each change that passes `rules`, from plain code. With `catchUp`, the first
 * call may come before `observe` returns. The handler may be async.
 *
 * @returns A function that stops observing.
 * @throws {TypeError} If a rule, the handler or an option is malformed. Nothing then applies.
 * @example
 * const stop = observe({ Cart: { count: true } }, (appState, source, diff) => {
 *   document.title = `Cart (${diff.count})`;
 * });
 */
export function observe<Source extends HeardName>(
  rules: Rules<Source>,
  handler: NoInfer<HandlerFor<Source>>,
  options: ObserveOptions = {},
): () => void {
  checkObserver('observe', handler, options);
  const name = checkOptionalName("observe's name", options.name);
  const member = { name, handler: handler as MemberHandler, endSubscription: () => {} };
  const parsed = runtime.parseRules(member, name ?? 'observe', rules, options);
  return declare(name ?? 'observe', options, {
    start(stop) {
      member.endSubscription = stop;
      runtime.addRules(parsed);
      runtime.join(member);
    },
    end() {
      runtime.leave(member);
      runtime.removeRules(parsed);
    },
  });
}
