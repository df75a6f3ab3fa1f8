/**
 * One tab's view of a name's saved data, and the rules by which all tabs come to agree. Storage has no
 * lock, and shows another tab's write late, so any write may land on one that this tab has not seen.
 * So each key has its own item, with a stamp that orders writes. The name's head lists the keys, and
 * a generation: an id in each item's address, which lasts from the first write until a `clear`.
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
import { SavedData } from '../storage/saved-data.js';
import type { Hints } from './page-events.js';

/** What the replica has found in storage, and has yet to hand to the page. */
interface Findings {
  /** The saved data was removed elsewhere. Any `values` were saved since. */
  wasRemoved: boolean;
  readonly values: Map<string, unknown>;
}

const noFindings = (): Findings => ({ wasRemoved: false, values: new Map() });

/** Calls `work` for every entry, even after one has thrown, and then throws the first error. */
function tryEach<Entry>(entries: Iterable<Entry>, work: (entry: Entry) => void): void {
  const errors: unknown[] = [];
  for (const entry of entries) {
    try {
      work(entry);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length) throw errors[0];
}

/** Each method throws if the storage fails, and can be called again. */
export class Replica {
  /** True if the saved data is newer than this call, or cannot be migrated. Nothing is written then. */
  isLockedOut = false;

  readonly #settings: Settings;
  readonly #data: SavedData;
  readonly #problems: Problems;
  readonly #migration: Migration;
  readonly #writer = createId();
  #clock = 0;
  #findings = noFindings();
  /** The head under which this tab reads and writes items. */
  #head: Head | undefined;
  /** True if this tab has rewritten the head, which may have undone a removal that it had not seen. */
  #hasRewrittenHead = false;
  /** The item that this tab last read or wrote for each key. */
  readonly #items = new Map<string, Item>();
  /** The generations that are known to have been cleared. A late write must not bring one back. */
  readonly #endedGenerations = new Set<string | undefined>();
  #isErasureDue = false;

  constructor(settings: Settings, problems: Problems) {
    this.#settings = settings;
    this.#data = new SavedData(settings, problems);
    this.#problems = problems;
    this.#migration = new Migration(settings, this.#data, problems);
  }

  takeFindings(): Findings {
    const findings = this.#findings;
    this.#findings = noFindings();
    return findings;
  }

  /**
   * Reads every key after a `storage` event. Writes no migration: an older tab may still be saving.
   *
   * @param hasUnwritten Whether changes wait for room in storage. A removal drops them too.
   */
  refresh(hints: Hints, hasUnwritten: boolean): void {
    if (hasUnwritten && !this.#head && (hints.wasEmptied || hints.ended)) {
      this.#findings.wasRemoved = true;
    }
    const head = this.#findHead(hints, true);
    if (head) this.#readUnder(head, this.#settings.keys);
  }

  /** Reads `keys`. If the saved data is of an older version, writes its migration. */
  open(keys: readonly string[]): void {
    const head = this.#findHead({}, typeof this.#settings.storage === 'string');
    const migrated = head && this.#readUnder(head, keys);
    if (!migrated) return;
    this.#head = this.#migration.commit(head, migrated);
    this.#hasRewrittenHead = true;
    this.#readItems(this.#settings.keys, { hasMoved: true });
  }

  /**
   * Writes `changes`, and deletes each from the map unless it has to be tried again.
   *
   * @param onDropped Called if the saved data turns out to be gone, which drops the changes.
   */
  save(changes: Map<string, unknown>, onDropped: () => void): void {
    this.open([...changes.keys()]);
    if (this.#findings.wasRemoved && changes.size) onDropped();
    if (this.#findings.wasRemoved || this.isLockedOut) return changes.clear();
    this.#clock = Math.min(this.#clock + 1, MAX_CLOCK);
    const stamp = { clock: this.#clock, writer: this.#writer };
    // After a value that does not fit, a smaller one still may.
    tryEach(changes, ([key, value]) => {
      this.#saveKey(key, value, stamp);
      changes.delete(key);
      this.#findings.values.delete(key);
    });
  }

  /** Removes all that is saved. If that fails, the next read or write tries the removal again first. */
  erase(): void {
    this.#findings = noFindings();
    this.#isErasureDue = true;
    this.#endedGenerations.add(this.#data.removeAll()?.generation);
    this.#endGeneration();
    this.#isErasureDue = false;
  }

  /**
   * The head to go by from now on, once any removal has been dealt with.
   *
   * @param hasEvents Whether the storage is known to send events.
   */
  #findHead(hints: Hints, hasEvents: boolean): Head | undefined {
    if (this.#isErasureDue) this.erase();
    this.#endedGenerations.add(hints.ended);
    const own = this.#head;
    if (own && hints.wasEmptied && this.#hasRewrittenHead) {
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
    if (stored && !hints.mayBeRemoved && !this.#endedGenerations.has(own.generation)) {
      // Two tabs may each have begun a generation at the same moment. Only the order of events tells
      // that from a removal and a fresh start, so this tab keeps its own head until the events arrive.
      const isIntact = this.#isIntact(own);
      if (isIntact && hints.hasReached?.(stored.generation)) return stored;
      // With no item to miss and no event to come, a tab has to assume a removal.
      if (isIntact && (this.#items.size || hasEvents)) return undefined;
    }
    this.#findings = { wasRemoved: true, values: new Map() };
    this.#endGeneration();
    return stored;
  }

  /** Whether storage still has all of this tab's items or, for data of another version, any item. */
  #isIntact(own: Head): boolean {
    const isStored = (key: string): boolean => this.#data.hasItem(own, key);
    if (own.version === this.#settings.version) return [...this.#items.keys()].every(isStored);
    return !this.#items.size || own.keys.some(isStored);
  }

  #readLiveHead(): Head | undefined {
    const head = this.#data.readHead(this.#head?.format === FORMAT ? this.#head : undefined);
    // A newer format may name no generation.
    if (!head?.generation || !this.#endedGenerations.has(head.generation)) return head;
    this.#data.removeHead();
    this.#data.removeItems(head);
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
    this.#data.removeItems(head);
    this.#data.removeItems({ ...head, version }, keys);
  }

  /** Makes `head` this tab's head, and reads `keys`. Returns the migrated items if the data was older. */
  #readUnder(head: Head, keys: readonly string[]): ReadonlyMap<string, Item> | undefined {
    const { version } = this.#settings;
    const isNewGeneration = head.generation !== this.#head?.generation;
    const hasMoved = isNewGeneration || head.version !== this.#head?.version;
    if (isNewGeneration) this.#hasRewrittenHead = false;
    this.#head = head;
    this.isLockedOut = head.format > FORMAT || head.version > version;
    if (this.isLockedOut) {
      this.#problems.foundNewer(head, version);
      return undefined;
    }
    if (head.version === version) {
      this.#readItems(hasMoved ? this.#settings.keys : keys, { hasMoved });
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
   * own, the tab writes its own again. If the generation or version has changed (`hasMoved`), the
   * tab brings its newer items along. Each such write raises a stored stamp, so the writing ends.
   */
  #readItems(keys: readonly string[], { hasMoved }: { hasMoved: boolean }): void {
    tryEach(keys, (key) => {
      const known = this.#items.get(key);
      const stored = this.#data.readItem(this.#head!, key, known);
      const isOwn = known?.writer === this.#writer;
      const isLost = known && (stored ? isOlder(stored, known) && (isOwn || hasMoved) : hasMoved);
      if (isLost) this.#write(key, known);
      else if (isOwn && stored === known) this.#listKey(key);
      else if (stored) this.#take(key, stored);
      else this.#items.delete(key);
    });
  }

  #take(key: string, item: Item): void {
    if (item.payload !== this.#items.get(key)?.payload) this.#findings.values.set(key, item.value);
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
    // Skip an equal value, or two tabs whose handlers publish copies would keep each other writing.
    if (item.payload !== this.#items.get(key)?.payload) this.#write(key, item);
  }

  #write(key: string, item: Item): void {
    // The head goes first, so that `clear` can find every item.
    this.#listKey(key);
    this.#data.writeItem(this.#head!, key, item);
    this.#items.set(key, item);
  }

  /** Lists `key` in the head. Adds all keys at once, since each write may cross another tab's. */
  #listKey(key: string): void {
    const { version, keys } = this.#settings;
    if (!this.#head) {
      const head = { format: FORMAT, generation: createId(), version, keys };
      this.#data.writeHead(head);
      this.#head = head;
    } else if (!this.#head.keys.includes(key)) {
      const listed = [...new Set([...this.#head.keys, ...keys])];
      this.#head = this.#rewriteHead({ ...this.#head, keys: listed });
    }
  }

  #rewriteHead(head: Head): Head {
    this.#data.writeHead(head);
    this.#hasRewrittenHead = true;
    return head;
  }
}
