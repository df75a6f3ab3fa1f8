/* oxlint-disable typescript/no-duplicate-type-constituents -- They are duplicates only while the state map is empty. */
import { computed, shallowRef, watch, type ComputedRef, type MaybeRefOrGetter } from 'vue';
import { ValueReader, type SourceHint } from '../core/binding/index.js';
import type { SourceName, StateOf } from '../core/index.js';
import { carryCause } from './flush-cause.js';
import { toValue } from './needs-vue-3.5.js';
import { afterHydration, isOnServer, onEnd } from './owner.js';
import { untracked } from './untracked.js';

/**
 * The published value of one key as a read-only ref, which is `undefined` until there is one. A
 * server, and hydration, see `undefined`; the live value follows. The value is its source's own, so
 * do not change it.
 *
 * @throws {TypeError} If the source or the key is empty or no string.
 * @example
 * const count = useStruxValue('Cart', 'count');
 */
export function useStruxValue<
  Source extends SourceName,
  Key extends keyof StateOf<Source> & string,
>(
  source: MaybeRefOrGetter<Source> | SourceHint,
  key: MaybeRefOrGetter<Key>,
): ComputedRef<StateOf<Source>[Key] | undefined>;
export function useStruxValue(
  source: MaybeRefOrGetter<string>,
  key: MaybeRefOrGetter<string>,
): ComputedRef<unknown> {
  let changes = 0;
  /** The version stays 0 until the reader follows the store. */
  const version = shallowRef(changes);
  function readAgain(): void {
    // Carry the cause first, so that it is held before the watchers that the next line queues.
    carryCause();
    version.value = ++changes;
  }
  const reader = new ValueReader('useStruxValue', readAgain);
  const names = [(): string => toValue(source), (): string => toValue(key)] as const;
  untracked(() => reader.check(toValue(source), toValue(key)));

  if (!isOnServer()) {
    const follow = (): void =>
      untracked(() => {
        reader.connect(toValue(source), toValue(key));
        readAgain();
      });
    const isFixed = typeof source === 'string' && typeof key === 'string';
    if (!isFixed) watch(names, () => changes && follow());
    onEnd(() => reader.disconnect());
    afterHydration(follow);
  }
  return computed(() => (version.value ? reader.read(toValue(source), toValue(key)) : undefined));
}
