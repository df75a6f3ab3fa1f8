/** Declaring who hears what: `wire` for observers by name, and `observe` for plain code. */
import { namesIn, parseRules } from '../page/rules.js';
import type { Member, MemberHandler } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkObject, checkObserver, checkOptionalName, checkSignal } from '../util/checks.js';
import type { HandlerFor, HeardName, ObserveOptions, Rules, WireOptions } from './types.js';
import type { Wiring } from './wire-types.js';

/**
 * Calls `start`, after taking back the earlier call of `wire` or `observe` that had this `id`.
 * Nothing is delivered between the two.
 */
function startDeclaration(id: string | undefined, start: () => void, takeBack: () => void): void {
  if (id === undefined) return start();
  runtime.drain(() => {
    runtime.declarations.get(id)?.();
    runtime.declarations.set(id, takeBack);
    start();
  });
}

/** Frees an id, unless a later call has taken it. */
function endDeclaration(id: string | undefined, takeBack: () => void): void {
  if (id !== undefined && runtime.declarations.get(id) === takeBack)
    runtime.declarations.delete(id);
}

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
  const id = checkOptionalName("wire's id", checkObject("wire's options", options).id);
  const rules = namesIn(wiring, () => "wire's wiring").flatMap((name) =>
    parseRules(name, name, wiring[name], options),
  );

  function takeBack(): void {
    endDeclaration(id, takeBack);
    runtime.removeRules(rules);
  }
  startDeclaration(id, () => runtime.addRules(rules), takeBack);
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
  const signal = checkSignal(`${name ?? 'observe'}'s signal`, options.signal);
  const member: Member = { name, handler: handler as MemberHandler, endSubscription: stop };
  const parsed = parseRules(member, name ?? 'observe', rules, options);
  const id = checkOptionalName(`${name ?? 'observe'}'s id`, options.id);

  function start(): void {
    if (signal?.aborted) return endDeclaration(id, stop);
    signal?.addEventListener('abort', stop);
    runtime.addRules(parsed);
    runtime.join(member);
  }
  function stop(): void {
    signal?.removeEventListener('abort', stop);
    endDeclaration(id, stop);
    runtime.leave(member);
    runtime.removeRules(parsed);
  }
  startDeclaration(id, start, stop);
  return stop;
}
