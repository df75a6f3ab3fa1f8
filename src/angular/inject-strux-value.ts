/* oxlint-disable typescript/no-duplicate-type-constituents -- They are duplicates only while the state map is empty. */
import type { Signal } from '@angular/core';
import { ValueReader, type SourceHint } from '../core/binding/index.js';
import type { SourceName, StateOf } from '../core/index.js';
import { computed, signal } from './needs-angular-16.2.js';
import { Owner, valueOf, type InjectorOption, type MaybeSignal } from './owner.js';

/**
 * The published value of one key as a read-only signal, which is `undefined` until there is one, and
 * on a server. The signal ends with its injector.
 *
 * @throws {TypeError} If the source or the key is empty or no string.
 * @example
 * readonly count = injectStruxValue('Cart', 'count');
 */
export function injectStruxValue<
  Source extends SourceName,
  Key extends keyof StateOf<Source> & string,
>(
  source: MaybeSignal<Source> | SourceHint,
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
  const reader = new ValueReader('injectStruxValue', () =>
    owner.inside(() => version.update((count) => count + 1)),
  );
  owner.onEnd(() => reader.disconnect());

  function follow(): [source: string, key: string] {
    const names = reader.check(valueOf(source), valueOf(key));
    owner.ifActive(() => reader.connect(...names));
    return names;
  }
  // Signals are followed as they are read: an input is set by then, and no change falls into a gap.
  if (typeof source !== 'function' && typeof key !== 'function') follow();

  const read = (): unknown => {
    version();
    const names = follow();
    return owner.isOnServer ? undefined : reader.read(...names);
  };
  // Angular 16 would otherwise take every object for a new one.
  return computed(read, { equal: Object.is });
}
