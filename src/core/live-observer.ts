import { checkFunction, checkName, checkObject } from './checks.js';
import { HookObserver } from './hook-observer.js';
import type { MemberHandler } from './protocol.js';
import { parseRules } from './rules.js';

/** A `HookObserver` that is set up once, and whose name and rules may change afterwards. */
export class LiveObserver extends HookObserver {
  #declaredName: string | undefined;
  readonly #caller: string;
  readonly #handler: MemberHandler;
  readonly #options: unknown;

  /** @param around Makes each call of the handler, in the context that its framework needs. */
  constructor(
    caller: string,
    handler: unknown,
    options: unknown,
    around: (call: () => unknown, diff: object) => unknown,
  ) {
    super();
    const { name } = checkObject(`${caller}'s options`, options);
    checkFunction(`${(typeof name === 'string' && name) || caller}'s handler`, handler);
    this.#caller = caller;
    this.#options = options;
    this.#handler = (appState, source, diff) =>
      around(() => (handler as MemberHandler)(appState, source, diff), diff);
  }

  /** Checks a name and rules, which count from the next `start`. If it throws, nothing changes. */
  declare(name: unknown, rules: unknown): void {
    const checked = name === undefined ? undefined : checkName(`${this.#caller}'s name`, name);
    const parsed = parseRules(this, checked ?? this.#caller, rules, this.#options);
    this.latest = { rules: parsed, handler: this.#handler };
    this.#declaredName = checked;
  }

  /** @param defer Runs its argument once the other hooks of the component have joined too. */
  start(defer: (settle: () => void) => void): void {
    if (this.join(this.#declaredName)) defer(() => this.settle());
  }
}
