/** Converts saved data of an older version with the user's `migrate`, and writes the result. */
import { describe, isObject } from '../../core/util/checks.js';
import { isPromise } from '../../core/util/errors.js';
import type { Settings } from '../options.js';
import type { Problems } from '../problems.js';
import { ABSENT, createItem, type Head, type Item, type Stamp } from './format.js';
import type { SavedData } from './saved-data.js';

type Items = ReadonlyMap<string, Item>;

/** Migrated items are stamped older than any change, so that a late migration undoes no change. */
const MIGRATED: Stamp = { clock: 0, writer: '0' };

function convert({ migrate }: Settings, saved: Items, from: number): Items {
  const present = [...saved].filter(([, { value }]) => value !== ABSENT);
  if (!present.length) return new Map();
  if (!migrate) throw new TypeError('The call has no migrate option.');
  const values = Object.fromEntries(present.map(([key, { value }]) => [key, value]));
  const result = migrate(values, from);
  // Silences the promise's rejection, so that the error below is the only report.
  if (isPromise(result)) result.then(undefined, () => {});
  if (!isObject(result)) {
    throw new TypeError(`migrate must return an object, but returned ${describe(result)}.`);
  }
  return new Map(Object.entries(result).map(([key, value]) => [key, createItem(MIGRATED, value)]));
}

export class Migration {
  readonly #settings: Settings;
  readonly #data: SavedData;
  readonly #problems: Problems;
  /** The last input and result of `migrate`, so that `migrate` does not run again at each change. */
  #last: { version: number; saved: Items; result: Items | undefined } | undefined;

  constructor(settings: Settings, data: SavedData, problems: Problems) {
    this.#settings = settings;
    this.#data = data;
    this.#problems = problems;
  }

  /** The items that the data under `old` becomes, or `undefined` if it cannot be migrated. */
  prepare(old: Head): Items | undefined {
    const last = this.#last?.version === old.version ? this.#last : undefined;
    const saved = new Map<string, Item>();
    for (const key of old.keys) {
      const item = this.#data.readItem(old, key, last?.saved.get(key));
      if (item) saved.set(key, item);
    }
    const isKnown = ([key, item]: [string, Item]): boolean => last?.saved.get(key) === item;
    if (last?.saved.size === saved.size && [...saved].every(isKnown)) return last.result;
    // Read the items again, since the last run of `migrate` may have mutated their values.
    if (last) {
      this.forget();
      return this.prepare(old);
    }
    let result: Items | undefined;
    try {
      result = convert(this.#settings, saved, old.version);
    } catch (error) {
      this.#problems.cannotMigrate(old.version, error);
    }
    this.#last = { version: old.version, saved, result };
    return result;
  }

  /** Writes the new items beside the old ones, so that the one write of the head switches over. */
  commit(old: Head, items: Items): Head {
    const { version, keys } = this.#settings;
    const head = { ...old, version, keys: [...new Set([...keys, ...items.keys()])] };
    try {
      for (const [key, item] of items) this.#data.writeItem(head, key, item);
      this.#data.writeHead(head);
    } catch (error) {
      this.#data.removeItems(head, [...items.keys()]);
      throw error;
    }
    this.#data.removeItems(old);
    this.forget();
    return head;
  }

  forget(): void {
    this.#last = undefined;
  }
}
