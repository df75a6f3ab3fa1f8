import { createError } from './errors.js';
import { runtime } from './runtime.js';

/** Reports a problem once a page, whichever copy finds it. `id` tells one problem from another. */
export function reportOnce(id: string, problem: string): void {
  if (runtime.reported.has(id)) return;
  runtime.reported.add(id);
  runtime.report(createError(problem));
}
