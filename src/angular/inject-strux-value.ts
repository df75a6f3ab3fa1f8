/* oxlint-disable typescript/no-redundant-type-constituents, typescript/no-duplicate-type-constituents -- They are redundant only while the state map is empty. */
import { computed, signal, type Signal } from '@angular/core';
import { LiveReader } from '../core/live-reader.js';
import type { SourceName, StateOf } from '../core/types.js';
import { Owner, valueOf, type InjectorOption, type MaybeSignal } from './owner.js';

/**
 * The published value of one key as a read-only signal, which is `undefined` until there is one, and
 * on a server. It ends with its injector.
 *
 * @throws {TypeError} If the source or the key is empty or no string.
 * @example
 * readonly count = injectStruxValue('Cart', 'count');
 */
export function injectStruxValue<
  Source extends SourceName,
  Key extends keyof StateOf<Source> & string,
>(
  source: MaybeSignal<Source>,
  key: MaybeSignal<Key>,
  options?: InjectorOption,
): Signal<StateOf<Source>[Key] | undefined>;
export function injectStruxValue(
  source: MaybeSignal<string>,
  key: MaybeSignal<string>,
  options: InjectorOption = {},
): Signal<unknown> {
  const owner = new Owner('injectStruxValue', options, injectStruxValue);
  const version = signal(0);
  let hasBeenRead = false;
  const reader = new LiveReader('injectStruxValue', () => {
    // Entering the zone costs a change detection, which merely being made must not.
    if (hasBeenRead) owner.inside(() => version.update((count) => count + 1));
  });
  owner.onEnd(() => reader.end());
  if (typeof source === 'function' || typeof key === 'function') {
    owner.watch([source, key], (...names) => reader.moveTo(names[0], names[1]));
  } else {
    reader.check(source, key);
    owner.ifActive(() => reader.moveTo(source, key));
  }

  const read = (): unknown => {
    version();
    hasBeenRead = true;
    return owner.isOnServer ? undefined : reader.read(valueOf(source), valueOf(key));
  };
  // Angular 16 would otherwise take every object for a new one.
  return computed(read, { equal: Object.is });
}
