import { createError } from './errors.js';
import { runtime } from './runtime.js';

/** Reports a problem once a page, whichever copy finds it. `id` tells one problem from another. */
export function reportOnce(id: string, problem: string): void {
  if (runtime.warned.has(id)) return;
  runtime.warned.add(id);
  runtime.report(createError(problem));
}
