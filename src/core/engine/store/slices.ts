/**
 * Keeps the slices in a map. The root, the plain object of all slices, costs a copy of every name. So
 * a root is built only when somebody reads it, even if that is after some later writes.
 */
import type { Slice, Slices } from '../../protocol/index.js';
import { Root } from './root.js';

interface Entry {
  slice: Slice;
  /** The version at which the name came, which orders the root's keys. */
  readonly since: number;
  /** The version at which this slice came. */
  version: number;
  /** Whether the latest root has yet to be given this slice. */
  isNew: boolean;
}

interface Write {
  readonly name: string;
  readonly before: Entry | undefined;
  readonly after: Slice | undefined;
}

export class SliceStore {
  readonly #entries = new Map<string, Entry>();
  /** The latest root. Dropping a slice unsets it, since the root would keep that slice alive. */
  #latest: Root | undefined;
  /** The names whose entries are new, each listed once. */
  #newNames: string[] = [];
  /** Counts the writes. */
  #version = 0;

  /** How many versions are pinned. While any is, the journal has each write since the oldest. */
  #pins = 0;
  #journal: Write[] = [];
  /** The root at a pinned version. That version only rises, since changes are delivered in order. */
  #past: { readonly root: Root; version: number } | undefined;

  constructor(appState: Slices) {
    this.#latest = new Root(appState);
    for (const [name, slice] of Object.entries(appState)) {
      this.#entries.set(name, {
        slice,
        since: this.#version,
        version: this.#version++,
        isNew: false,
      });
    }
  }

  names(): string[] {
    return [...this.#entries.keys()];
  }

  get(name: string): Slice | undefined {
    return this.#entries.get(name)?.slice;
  }

  /** The version that the next write will have. */
  get nextVersion(): number {
    return this.#version + 1;
  }

  /** Orders the slices by when they were written. A missing slice comes first. */
  versionOf(name: string): number {
    return this.#entries.get(name)?.version ?? -1;
  }

  getState(): Slices {
    return this.#latestRoot().read();
  }

  /** Replaces a slice, or with `undefined` drops it. */
  write(name: string, slice: Slice | undefined): void {
    const entry = this.#entries.get(name);
    if (this.#pins) this.#journal.push({ name, before: entry && { ...entry }, after: slice });
    this.#version++;
    if (!slice) {
      this.#entries.delete(name);
      this.#latest = undefined;
      this.#newNames = [];
      return;
    }
    if (this.#latest && !entry?.isNew) this.#newNames.push(name);
    if (entry) {
      entry.slice = slice;
      entry.version = this.#version;
      entry.isNew = true;
    } else {
      this.#entries.set(name, { slice, since: this.#version, version: this.#version, isNew: true });
    }
  }

  /**
   * Returns the present version, which `stateAt` can build until the matching `unpin`. A change calls
   * `unpin` at the end of its job. Every job runs, and catches all that users' code throws.
   */
  pin(): number {
    this.#pins++;
    return this.#version;
  }

  unpin(): void {
    if (--this.#pins || !this.#journal.length) return;
    this.#journal = [];
    this.#past = undefined;
  }

  /** The root at a pinned version. A version that is no longer pinned gives a later root. */
  stateAt(version: number): Slices {
    const oldest = this.#version - this.#journal.length;
    if (version === this.#version || version < oldest) return this.getState();
    const past = (this.#past ??= { root: this.#rootBeforeJournal(), version: oldest });
    for (; past.version < version; past.version++) {
      const { name, after } = this.#journal[past.version - oldest]!;
      past.root.write(name, after);
    }
    return past.root.read();
  }

  #latestRoot(): Root {
    if (this.#latest && !this.#newNames.length) return this.#latest;
    const names = this.#latest ? this.#newNames : this.#entries.keys();
    this.#latest ??= new Root({});
    for (const name of names) {
      const entry = this.#entries.get(name)!;
      entry.isNew = false;
      this.#latest.write(name, entry.slice);
    }
    this.#newNames = [];
    return this.#latest;
  }

  #rootBeforeJournal(): Root {
    const newestFirst = [...this.#journal].reverse();
    if (newestFirst.every(({ after }) => after)) {
      const root = this.#latestRoot().fork();
      for (const { name, before } of newestFirst) root.write(name, before?.slice);
      return root;
    }
    // A name that was dropped has to return to its place, and not to the end.
    const entries = new Map<string, Entry | undefined>(this.#entries);
    for (const { name, before } of newestFirst) entries.set(name, before);
    const root = new Root({});
    const kept = [...entries].flatMap(([name, entry]) => (entry ? { name, ...entry } : []));
    kept.sort((first, second) => first.since - second.since);
    for (const { name, slice } of kept) root.write(name, slice);
    return root;
  }
}
