import { checkObject } from './checks.js';
import { checkId, endDeclaration, startDeclaration } from './declarations.js';
import { namesIn, parseRules } from './rules.js';
import { runtime } from './runtime.js';
import type { Rules, WireOptions } from './types.js';

/**
 * Gives rules to observers by name, so that a wiring file imports no component. They apply to
 * present and future instances, and override a class's own rule for the same source and key.
 *
 * @returns A function that takes these rules back.
 * @throws {TypeError} If any rule or option is malformed. Nothing of the call then applies.
 * @example
 * wire({ Badge: { Cart: { count: true } } }, { catchUp: true, id: 'shell/wiring' });
 */
export function wire(
  wiring: Readonly<Record<string, Rules>>,
  options: WireOptions = {},
): () => void {
  const id = checkId('wire', checkObject("wire's options", options).id);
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
