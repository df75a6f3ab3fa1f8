/**
 * The slices, in a map. The plain root costs a copy of every name, so it is built only for those
 * who are handed it, also when they ask for it as it was before some later writes.
 */
import type { Slice, Slices } from '../protocol.js';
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
  /** `undefined` after a slice was dropped, which the root would keep alive until its next read. */
  #latest: Root | undefined;
  /** The names whose entries are new, each once however often it has been written. */
  #newNames: string[] = [];
  /** Counts the writes. */
  #version = 0;

  /** How many versions are pinned. While any is, the journal has each write since the oldest. */
  #pins = 0;
  #journal: Write[] = [];
  /** The root at a pinned version. It only moves forwards, as changes are delivered in order. */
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

  /** Orders the slices by when they were written. A missing one comes first. */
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
   * Returns the present version, which `stateAt` can build until the matching `unpin`. That ends the
   * change's job, which always runs and lets nothing that users throw escape.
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

  /** The root at a pinned version. For one that is no longer pinned, it is a later root. */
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
    const names = this.#latest ? this.#newNames : this.#entries.keys();
    this.#latest ??= new Root({});
    for (const name of names) {
      const entry = this.#entries.get(name)!;
      entry.isNew = false;
      this.#latest.write(name, entry.slice);
    }
    if (this.#newNames.length) this.#newNames = [];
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
