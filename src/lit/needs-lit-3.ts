import { ReactiveElement } from 'lit';

/** Refuses Lit 2. `entry` is what the user has imported. */
export function checkLitVersion(entry: string): void {
  // Lit exports no version. For a class that is finalized already, as this one is, `finalize` does
  // nothing, and only Lit 2 says so by returning `false`.
  if ((ReactiveElement['finalize']() as unknown) === false) {
    throw new Error(
      `[strux] "${entry}" needs Lit 3 or later, but found Lit 2. Upgrade Lit, or use "strux/core".`,
    );
  }
}
