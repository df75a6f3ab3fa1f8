import type { Slice, TextStorage } from '../core/protocol/index.js';
import {
  checkFlag,
  checkFunction,
  checkName,
  checkNames,
  checkObject,
  checkOptionalName,
  checkSignal,
  isFunction,
  reject,
} from '../core/util/checks.js';
import { isVersion } from './storage/format.js';

export interface PersistOptions<State> {
  /** The keys to save. They become shared by every instance of the name. */
  readonly keys: readonly (keyof State & string)[];
  /** Raise it when the shape of the saved values changes. Defaults to 1. */
  readonly version?: number | undefined;
  /**
   * Gets every value saved under the older version `from`, and returns every value to save now. May
   * run more than once. If `migrate` is missing or throws, the older data is neither used nor
   * overwritten.
   */
  // oxlint-disable-next-line typescript/no-explicit-any -- Only the caller knows the older shapes.
  readonly migrate?: ((saved: Record<string, any>, from: number) => Partial<State>) | undefined;
  /** Where to save. Defaults to `'local'`. If you pass an object, its methods have to be synchronous. */
  readonly storage?: 'local' | 'session' | TextStorage | undefined;
  /**
   * Keeps users or apps on one origin apart. When you change the prefix, Strux stops your earlier
   * calls for the name and clears its state. Data saved under the old prefix stays.
   */
  readonly prefix?: string | undefined;
  /** With `false`, other tabs' changes are ignored, but not their `clear`. Defaults to `true`. */
  readonly tabs?: boolean | undefined;
  /** Stops the call when it aborts. */
  readonly signal?: AbortSignal | undefined;
}

/** The checked options of one call, with their defaults. */
export interface Settings {
  readonly name: string;
  readonly keys: readonly string[];
  readonly version: number;
  readonly migrate: ((saved: Slice, from: number) => unknown) | undefined;
  readonly storage: 'local' | 'session' | TextStorage;
  readonly prefix: string | undefined;
  readonly tabs: boolean;
  readonly signal: AbortSignal | undefined;
}

const OPTIONS = ['keys', 'version', 'migrate', 'storage', 'prefix', 'tabs', 'signal'];

function checkStorage(storage: unknown): Settings['storage'] {
  if (storage === 'local' || storage === 'session') return storage;
  const { getItem, setItem, removeItem } = Object(storage) as Record<string, unknown>;
  if ([getItem, setItem, removeItem].every(isFunction)) return storage as TextStorage;
  const accepted = '"local", "session" or an object with getItem, setItem and removeItem';
  return reject("persist's storage", accepted, storage);
}

export function checkOptions(name: unknown, options: unknown): Settings {
  checkName("persist's name", name);
  const given = checkObject("persist's options", options);
  for (const option of Object.keys(given)) {
    if (!OPTIONS.includes(option)) {
      reject("Each of persist's options", `one of ${OPTIONS.join(', ')}`, option);
    }
  }
  const { version = 1, migrate, storage = 'local', prefix, tabs = true } = given;
  const keys = [...new Set(checkNames("persist's keys", given.keys))];
  if (!keys.length) reject("persist's keys", 'an array with at least one key', keys);
  if (!isVersion(version)) reject("persist's version", 'a whole number from 1', version);
  if (migrate !== undefined) checkFunction("persist's migrate", migrate);
  return {
    name: name as string,
    keys,
    version,
    migrate: migrate as Settings['migrate'],
    storage: checkStorage(storage),
    prefix: checkOptionalName("persist's prefix", prefix),
    tabs: checkFlag("persist's tabs", tabs),
    signal: checkSignal("persist's signal", given.signal),
  };
}
