/**
 * One tab's view of a name's saved data, and the rules by which all tabs come to agree. Storage has no
 * lock, and shows another tab's write late, so any write may land on one that this tab has not seen.
 * So each key has its own item, with a stamp that orders writes. The name's head lists the keys, and
 * names a generation, which lasts from the first write until a `clear` and is part of each item's
 * address.
 */
import type { Settings } from '../options.js';
import type { Problems } from '../problems.js';
import {
  ABSENT,
  createId,
  createItem,
  FORMAT,
  isOlder,
  MAX_CLOCK,
  type Head,
  type Item,
  type Stamp,
} from '../storage/format.js';
import { Migration } from '../storage/migration.js';
import type { Shelf } from '../storage/shelf.js';
import type { Signs } from './page-events.js';

/** What the replica has found in storage, and has yet to hand to the page. */
export interface News {
  /** The saved data was removed elsewhere. Any `values` were saved since. */
  wasRemoved: boolean;
  readonly values: Map<string, unknown>;
}

const noNews = (): News => ({ wasRemoved: false, values: new Map() });

/** Each method throws if the storage fails, and can be called again. */
export class Replica {
  /** True if the saved data is newer than this call, or cannot be migrated. Nothing is written then. */
  isLockedOut = false;

  readonly #settings: Settings;
  readonly #shelf: Shelf;
  readonly #problems: Problems;
  readonly #migration: Migration;
  readonly #writer = createId();
  #clock = 0;
  #news = noNews();
  /** The head under which this tab reads and writes items. */
  #head: Head | undefined;
  /** True if this tab has rewritten the head, which may have undone a removal that it had not seen. */
  #hasRewrittenHead = false;
  /** The item that this tab last read or wrote for each key. */
  readonly #items = new Map<string, Item>();
  readonly #endedGenerations = new Set<string | undefined>();
  #isErasureDue = false;

  constructor(settings: Settings, shelf: Shelf, problems: Problems) {
    this.#settings = settings;
    this.#shelf = shelf;
    this.#problems = problems;
    this.#migration = new Migration(settings, shelf, problems);
  }

  takeNews(): News {
    const news = this.#news;
    this.#news = noNews();
    return news;
  }

  /**
   * Reads every key after a `storage` event. Writes no migration, since an older tab may still be
   * saving.
   *
   * @param hasUnwritten Whether changes wait for room in storage. A removal drops them too.
   */
  look(signs: Signs, hasUnwritten: boolean): void {
    if (hasUnwritten && !this.#head && (signs.wasEmptied || signs.ended)) {
      this.#news.wasRemoved = true;
    }
    const head = this.#findHead(signs, true);
    if (head) this.#adopt(head, this.#settings.keys);
  }

  /** Reads `keys`. If the saved data is of an older version, writes its migration. */
  open(keys: readonly string[]): void {
    const head = this.#findHead({}, typeof this.#settings.storage === 'string');
    const migrated = head && this.#adopt(head, keys);
    if (!migrated) return;
    this.#head = this.#migration.commit(head, migrated);
    this.#hasRewrittenHead = true;
    this.#readItems(this.#settings.keys, { isNewPlace: true });
  }

  /**
   * Writes `changes`, and deletes each from the map unless it has to be tried again.
   *
   * @param onDropped Called if the saved data turns out to be gone, which drops the changes.
   */
  save(changes: Map<string, unknown>, onDropped: () => void): void {
    this.open([...changes.keys()]);
    if (this.#news.wasRemoved && changes.size) onDropped();
    if (this.#news.wasRemoved || this.isLockedOut) return changes.clear();
    this.#clock = Math.min(this.#clock + 1, MAX_CLOCK);
    const stamp = { clock: this.#clock, writer: this.#writer };
    const failures: unknown[] = [];
    for (const [key, value] of changes) {
      try {
        this.#saveKey(key, value, stamp);
        changes.delete(key);
        this.#news.values.delete(key);
      } catch (error) {
        // Go on, since a smaller value may still fit.
        failures.push(error);
      }
    }
    if (failures.length) throw failures[0];
  }

  /** Removes all that is saved. If that fails, the next read or write tries the removal again first. */
  erase(): void {
    this.#news = noNews();
    this.#isErasureDue = true;
    this.#endedGenerations.add(this.#shelf.removeAll()?.generation);
    this.#endGeneration();
    this.#isErasureDue = false;
  }

  /**
   * The head to go by from now on, once any removal has been dealt with.
   *
   * @param hasEvents Whether the storage is known to send events.
   */
  #findHead(signs: Signs, hasEvents: boolean): Head | undefined {
    if (this.#isErasureDue) this.erase();
    this.#endedGenerations.add(signs.ended);
    const own = this.#head;
    if (own && signs.wasEmptied && this.#hasRewrittenHead) {
      this.#endedGenerations.add(own.generation);
    }
    const stored = this.#readLiveHead();
    if (!own) return stored;
    if (stored?.generation === own.generation) {
      // A tab with an older `version` has written its head without seeing this tab's migration.
      const isSetBack =
        !this.isLockedOut && stored.format === FORMAT && stored.version < own.version;
      return isSetBack ? this.#rewriteHead(own) : stored;
    }
    if (stored && !signs.mayBeRemoved && !this.#endedGenerations.has(own.generation)) {
      // Two tabs may each have begun a generation at the same moment. Only the order of events tells
      // that from a removal and a fresh start, so this tab keeps its own head until the events arrive.
      const isIntact = this.#isIntact(own);
      if (isIntact && signs.hasReached?.(stored.generation)) return stored;
      // A tab with no item to miss and no event to come would never notice a removal, so it assumes
      // one.
      if (isIntact && (this.#items.size || hasEvents)) return undefined;
    }
    this.#news = { wasRemoved: true, values: new Map() };
    this.#endGeneration();
    return stored;
  }

  /** Whether storage still has all of this tab's items or, for data of another version, any item. */
  #isIntact(own: Head): boolean {
    const isStored = (key: string): boolean => this.#shelf.hasItem(own, key);
    if (own.version === this.#settings.version) return [...this.#items.keys()].every(isStored);
    return !this.#items.size || own.keys.some(isStored);
  }

  #readLiveHead(): Head | undefined {
    const head = this.#shelf.readHead(this.#head?.format === FORMAT ? this.#head : undefined);
    // A newer format may name no generation.
    if (!head?.generation || !this.#endedGenerations.has(head.generation)) return head;
    this.#shelf.removeHead();
    this.#shelf.removeItems(head);
    return undefined;
  }

  /** Drops this tab's head and removes its items, even those written after another tab's `clear`. */
  #endGeneration(): void {
    const head = this.#head;
    this.#head = undefined;
    this.#hasRewrittenHead = this.isLockedOut = false;
    this.#items.clear();
    this.#migration.forget();
    if (!head) return;
    const { version, keys } = this.#settings;
    this.#endedGenerations.add(head.generation);
    this.#shelf.removeItems(head);
    this.#shelf.removeItems({ ...head, version }, keys);
  }

  /** Makes `head` this tab's head, and reads `keys`. Returns the migrated items if the data was older. */
  #adopt(head: Head, keys: readonly string[]): ReadonlyMap<string, Item> | undefined {
    const { version } = this.#settings;
    const isNewGeneration = head.generation !== this.#head?.generation;
    const isNewPlace = isNewGeneration || head.version !== this.#head?.version;
    if (isNewGeneration) this.#hasRewrittenHead = false;
    this.#head = head;
    this.isLockedOut = head.format > FORMAT || head.version > version;
    if (this.isLockedOut) {
      this.#problems.isNewer(head, version);
      return undefined;
    }
    if (head.version === version) {
      this.#readItems(isNewPlace ? this.#settings.keys : keys, { isNewPlace });
      return undefined;
    }
    const migrated = this.#migration.prepare(head);
    this.isLockedOut = !migrated;
    for (const key of this.#settings.keys) {
      const item = migrated?.get(key);
      if (item && this.#items.get(key)?.writer !== this.#writer) this.#take(key, item);
    }
    return migrated;
  }

  /**
   * Takes the stored items of `keys`, with two exceptions. If an older item has overwritten this tab's
   * own, the tab writes its own again. If the generation or version has changed (`isNewPlace`), the
   * tab brings its newer items along. Each such write raises a stored stamp, so the tabs soon stop
   * writing.
   */
  #readItems(keys: readonly string[], { isNewPlace }: { isNewPlace: boolean }): void {
    const failures: unknown[] = [];
    for (const key of keys) {
      try {
        const known = this.#items.get(key);
        const stored = this.#shelf.readItem(this.#head!, key, known);
        const isOwn = known?.writer === this.#writer;
        const isLost =
          known && (stored ? isOlder(stored, known) && (isOwn || isNewPlace) : isNewPlace);
        if (isLost) this.#write(key, known);
        else if (isOwn && stored === known) this.#listKey(key);
        else if (stored) this.#take(key, stored);
        else this.#items.delete(key);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length) throw failures[0];
  }

  #take(key: string, item: Item): void {
    if (item.payload !== this.#items.get(key)?.payload) this.#news.values.set(key, item.value);
    this.#items.set(key, item);
    this.#clock = Math.max(this.#clock, item.clock);
  }

  #saveKey(key: string, value: unknown, stamp: Stamp): void {
    if (value === ABSENT && !this.#items.has(key)) return;
    let item: Item;
    try {
      item = createItem(stamp, value);
    } catch (error) {
      return this.#problems.cannotSave(key, error);
    }
    // Skip an equal value, or a handler that publishes a copy of each value keeps two tabs writing for
    // ever.
    if (item.payload !== this.#items.get(key)?.payload) this.#write(key, item);
  }

  #write(key: string, item: Item): void {
    // The head goes first, so that `clear` can find every item.
    this.#listKey(key);
    this.#shelf.writeItem(this.#head!, key, item);
    this.#items.set(key, item);
  }

  /** Lists `key` in the head. Adds all keys at once, since each write may cross another tab's. */
  #listKey(key: string): void {
    const { version, keys } = this.#settings;
    if (!this.#head) {
      const head = { format: FORMAT, generation: createId(), version, keys };
      this.#shelf.writeHead(head);
      this.#head = head;
    } else if (!this.#head.keys.includes(key)) {
      const listed = [...new Set([...this.#head.keys, ...keys])];
      this.#head = this.#rewriteHead({ ...this.#head, keys: listed });
    }
  }

  #rewriteHead(head: Head): Head {
    this.#shelf.writeHead(head);
    this.#hasRewrittenHead = true;
    return head;
  }
}
