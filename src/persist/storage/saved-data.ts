/**
 * Reads and writes one name's head and items in one storage, and moves unreadable text aside. Each
 * method throws if the storage fails.
 */
import type { Settings } from '../options.js';
import type { Problems } from '../problems.js';
import {
  asideAddress,
  headAddress,
  itemAddress,
  parseHead,
  parseItem,
  printHead,
  tryParseHead,
  type Head,
  type Item,
} from './format.js';
import { CheckedStorage } from './storage.js';

export class SavedData {
  readonly #address: string;
  readonly #storage: CheckedStorage;
  readonly #problems: Problems;
  #hasFailedToMove = false;

  constructor({ name, prefix, storage }: Settings, problems: Problems) {
    this.#address = headAddress(name, prefix);
    this.#storage = new CheckedStorage(storage);
    this.#problems = problems;
  }

  /** @param spare Takes an unreadable head's place. Other tabs would take a removed head for a `clear`. */
  readHead(spare: Head | undefined): Head | undefined {
    const text = this.#storage.get(this.#address);
    if (text === undefined) return undefined;
    try {
      return parseHead(text);
    } catch (error) {
      this.#problems.cannotRead(this.#address, error);
      this.#setAside(this.#address, text, spare && printHead(spare));
      return spare;
    }
  }

  writeHead(head: Head): void {
    this.#storage.set(this.#address, printHead(head));
  }

  removeHead(): void {
    this.#storage.remove(this.#address);
  }

  hasItem(head: Head, key: string): boolean {
    return this.#storage.get(itemAddress(this.#address, head, key)) !== undefined;
  }

  /** Returns `known` itself if the stored text is unchanged, which saves parsing it. */
  readItem(head: Head, key: string, known?: Item): Item | undefined {
    const address = itemAddress(this.#address, head, key);
    const text = this.#storage.get(address);
    if (text === undefined) return undefined;
    if (text === known?.text) return known;
    try {
      return parseItem(text);
    } catch (error) {
      this.#problems.cannotRead(address, error);
      this.#setAside(address, text, undefined);
      return undefined;
    }
  }

  writeItem(head: Head, key: string, { text }: Item): void {
    this.#storage.set(itemAddress(this.#address, head, key), text);
  }

  removeItems(head: Head, keys = head.keys): void {
    for (const key of keys) this.#storage.remove(itemAddress(this.#address, head, key));
  }

  /** Removes every record of the name that can be found, and returns the head that was there. */
  removeAll(): Head | undefined {
    const storage = this.#storage;
    const head = tryParseHead(storage.get(this.#address));
    // The head goes first, so that no tab takes what is left for the saved state.
    this.removeHead();
    if (head) this.removeItems(head);
    let count = 0;
    while (storage.get(asideAddress(this.#address, count)) !== undefined) count++;
    while (count--) storage.remove(asideAddress(this.#address, count));
    for (const address of storage.list()) {
      if (address.startsWith(`${this.#address}:`)) storage.remove(address);
    }
    return head;
  }

  /** Where to set `text` aside: the first address that is free, or already holds the same text. */
  #placeFor(text: string): string {
    for (let index = 0; ; index++) {
      const address = asideAddress(this.#address, index);
      if ((this.#storage.get(address) ?? text) === text) return address;
    }
  }

  #setAside(address: string, text: string, replacement: string | undefined): void {
    const storage = this.#storage;
    const place = this.#placeFor(text);
    const vacate = (): void =>
      replacement ? storage.set(address, replacement) : storage.remove(address);
    try {
      storage.set(place, text);
    } catch (error) {
      // Try the move below only once. Putting the text back wakes other tabs, which would try in turn.
      if (this.#hasFailedToMove) throw error;
      // The storage may have room for one copy of the text, though not for two.
      vacate();
      try {
        return storage.set(place, text);
      } catch {
        this.#hasFailedToMove = true;
        storage.set(address, text);
        throw error;
      }
    }
    vacate();
  }
}
