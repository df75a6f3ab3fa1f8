import { checkFunction, checkName, checkObject, checkSignal } from './checks.js';
import { checkId, endDeclaration, startDeclaration } from './declarations.js';
import type { Member, MemberHandler } from './protocol.js';
import { parseRules } from './rules.js';
import { runtime } from './runtime.js';
import type { HandlerFor, ObserveOptions, Rules, HeardName } from './types.js';

/** Checks what `observe` and its hook have in common, and returns the observer's name. */
export function checkObserver(
  caller: string,
  handler: unknown,
  options: unknown,
): string | undefined {
  const { name } = checkObject(`${caller}'s options`, options);
  const checked = name === undefined ? undefined : checkName(`${caller}'s name`, name);
  checkFunction(`${checked ?? caller}'s handler`, handler);
  return checked;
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
  const name = checkObserver('observe', handler, options);
  const signal = checkSignal(`${name ?? 'observe'}'s signal`, options.signal);
  const member: Member = { name, handler: handler as MemberHandler, endSubscription: stop };
  const parsed = parseRules(member, name ?? 'observe', rules, options);
  const id = checkId(name ?? 'observe', options.id);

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
