/* oxlint-disable typescript/no-redundant-type-constituents, typescript/no-duplicate-type-constituents -- They are redundant only while the state map is empty. */
import { useMemo, useSyncExternalStore } from 'react';
import { currentCause } from '../src/core/cause.js';
import { checkName } from '../src/core/checks.js';
import { getOwn } from '../src/core/own.js';
import type { Cause, Member, Slices } from '../src/core/protocol.js';
import { parseRules } from '../src/core/rules.js';
import { runtime } from '../src/core/runtime.js';
import type { SourceName, StateOf } from '../src/core/types.js';
import { useCauseInEffects, type Caused } from './use-cause-in-effects.js';

interface Reading extends Caused {
  readonly value: unknown;
}

const UNPUBLISHED: Reading = { value: undefined, cause: undefined };

/** One key of one source, as an external store for React. */
function createReader(source: string, key: string) {
  let reading = UNPUBLISHED;
  let isSubscribed = false;

  function refresh(appState: Slices, cause?: Cause): void {
    const value = getOwn(getOwn(appState, source) ?? {}, key);
    if (!Object.is(value, reading.value)) reading = { value, cause };
  }

  return {
    read: (): Reading => {
      // Once subscribed it follows deliveries, not the store: else a render would pick up what the
      // loop guard has held back, and start the loop again.
      if (!isSubscribed) refresh(runtime.store.getState());
      return reading;
    },

    subscribe: (notify: () => void): (() => void) => {
      const member: Member = {
        handler: (appState) => {
          refresh(appState, currentCause());
          notify();
        },
        onForget: () => {
          refresh({});
          notify();
        },
      };
      // `always`, because among instances of one name the slice can change while no instance does.
      const rules = parseRules(member, 'useStruxValue', { [source]: { [key]: ['always', true] } });
      runtime.declare(rules, true);
      runtime.join(member);
      refresh(runtime.store.getState());
      isSubscribed = true;
      return () => {
        isSubscribed = false;
        runtime.leave(member);
        runtime.declare(rules, false);
      };
    },
  };
}

/**
 * The published value of one key, or `undefined` until there is one. The component renders again
 * only when that value changes. A server, and hydration, see `undefined`; the live value follows.
 *
 * @example
 * const count = useStruxValue('Cart', 'count') ?? 0;
 */
export function useStruxValue<
  Source extends SourceName,
  Key extends keyof StateOf<Source> & string,
>(source: Source, key: Key): StateOf<Source>[Key] | undefined {
  checkName("useStruxValue's source", source);
  checkName(`useStruxValue's key of ${source}`, key);
  const reader = useMemo(() => createReader(source, key), [source, key]);
  const reading = useSyncExternalStore(reader.subscribe, reader.read, () => UNPUBLISHED);
  useCauseInEffects(reading);
  return reading.value as StateOf<Source>[Key] | undefined;
}
