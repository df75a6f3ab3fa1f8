/**
 * Refuses an Angular that is too old, and holds what Angular 15 or 16.1 lacks. Import those names
 * from here: a named import from `@angular/core` would fail before the check could say why.
 */
import * as Angular from '@angular/core';

// Angular 16.2 added this function.
if (!Angular.afterNextRender) {
  throw new Error(
    `[strux] "strux/angular" needs Angular 16.2 or later, but found ${Angular.VERSION.full}. Upgrade Angular, or use "strux/core".`,
  );
}

export const afterNextRender = Angular.afterNextRender;
export const assertInInjectionContext = Angular.assertInInjectionContext;
export const computed = Angular.computed;
export const DestroyRef = Angular.DestroyRef;
export const effect = Angular.effect;
export const signal = Angular.signal;
export const untracked = Angular.untracked;
