/**
 * Refuses a React that is too old, and holds the hooks that React 17 lacks. Import those from here:
 * a named import from `react` would fail before the check could say why.
 */
import * as React from 'react';

export function checkReactVersion(): void {
  if (parseInt(React.version) < 18) {
    throw new Error(
      `[strux] "strux/react-bridge" needs React 18 or later, but found ${React.version}. Upgrade React, or use "strux/core".`,
    );
  }
}

checkReactVersion();

export const useInsertionEffect = React.useInsertionEffect;
export const useSyncExternalStore = React.useSyncExternalStore;
