import { checkObject } from '../core/checks.js';
import { runtime } from '../core/runtime.js';

/**
 * Empties the store and what observers remember for catching up. No rule runs, and components keep
 * their own state.
 *
 * @param options With `rules: true`, every rule is dropped too, including those of `observe`,
 * `select` and mounted hooks, and warnings may print again.
 * @example
 * afterEach(() => reset());
 */
export function reset(options: { readonly rules?: boolean | undefined } = {}): void {
  checkObject("reset's options", options);
  runtime.reset();
  if (options.rules) runtime.resetRules();
}
