/* oxlint-disable typescript/no-redundant-type-constituents, typescript/no-duplicate-type-constituents -- They are redundant only while the state map is empty. */
import { useMemo, useSyncExternalStore } from 'react';
import { checkName } from '../src/core/checks.js';
import { follow, publishedValue } from '../src/core/follow.js';
import type { Cause } from '../src/core/protocol.js';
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

  function refresh(value: unknown, cause?: Cause): void {
    if (!Object.is(value, reading.value)) reading = { value, cause };
  }

  return {
    read: (): Reading => {
      // Once subscribed it follows deliveries, not the store: else a render would pick up what the
      // loop guard has held back, and start the loop again.
      if (!isSubscribed) refresh(publishedValue(source, key));
      return reading;
    },

    subscribe: (notify: () => void): (() => void) => {
      const stop = follow(source, key, {
        follow(value) {
          refresh(value, runtime.current.cause);
          notify();
        },
        // The devtools of every release know this hook by that field.
        onForget() {},
      });
      refresh(publishedValue(source, key));
      isSubscribed = true;
      return () => {
        isSubscribed = false;
        stop();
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
