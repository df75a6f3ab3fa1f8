/**
 * `strux/core` under the `react-server` export condition, which bundlers set for code that never
 * reaches a browser. Rendering client components on a server does not set the condition.
 */
import { wire as wireRules } from './api/observe.js';
import { runtime } from './runtime.js';

export * from './index.js';

/** A server may bundle a copy of this module for each route. */
const WARNED = Symbol.for('strux.warnedOfServerWiring');
const server = globalThis as { [WARNED]?: true };

function warnUnlessObserved(names: readonly string[]): void {
  if (server[WARNED] || !names.length || names.some((name) => runtime.names.has(name))) return;
  server[WARNED] = true;
  console.warn(
    `[strux] wire() ran in server-only code, so its rules for "${names[0]}" never reach the browser. Call it in a 'use client' file, and render a component of that file in your layout.`,
  );
}

/** `wire`, with a warning if the rules are for nobody on this server. */
export const wire: typeof wireRules = (wiring, options) => {
  const takeBack = wireRules(wiring, options);
  const names = Object.keys(wiring);
  // A server may wire its own `observe` calls, also those further down the file.
  queueMicrotask(() => warnUnlessObserved(names));
  return takeBack;
};
