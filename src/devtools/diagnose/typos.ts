/** Finds the texts that are a few edits from a wanted text, without comparing every pair. */
import { groupBy } from '../collections.js';

/** Among this few texts, searching is quicker than narrowing them down further. */
const FEW = 2;

interface Entry {
  readonly text: string;
  readonly series: string;
}

/** `Row1` and `Row2` are two of a series, and neither is a typo. */
function seriesOf(text: string): string {
  return text.replace(/\d+/g, '0');
}

type Reader = (text: string, depth: number) => string | undefined;

const forwards: Reader = (text, depth) => text[depth];
const backwards: Reader = (text, depth) => text[text.length - 1 - depth];

/** The texts that have their first `depth` characters in common: a trie that is built on demand. */
class Branch {
  readonly entries: readonly Entry[];
  /** The series of the branch's texts, if they all belong to one. */
  readonly series: string | undefined;
  readonly #read: Reader;
  readonly #depth: number;
  #children: Map<string | undefined, Branch> | undefined;

  constructor(entries: readonly Entry[], read: Reader, depth = 0) {
    const series = entries[0]?.series;
    this.entries = entries;
    this.series = entries.every((entry) => entry.series === series) ? series : undefined;
    this.#read = read;
    this.#depth = depth;
  }

  /** The branches for each next character. The text that ends here is under `undefined`. */
  get children(): ReadonlyMap<string | undefined, Branch> {
    if (!this.#children) {
      this.#children = new Map();
      const groups = groupBy(this.entries, ({ text }) => this.#read(text, this.#depth));
      for (const [character, entries] of groups) {
        this.#children.set(character, new Branch(entries, this.#read, this.#depth + 1));
      }
    }
    return this.#children;
  }
}

/** @param lastEditFrom Texts that need all of their edits before this index may be left out. */
function search(root: Branch, wanted: string, maxEdits: number, lastEditFrom: number): string[] {
  const series = seriesOf(wanted);
  const found: string[] = [];

  /** Matches the rest of a branch's texts with `wanted` from `index` on. */
  function visit(branch: Branch | undefined, index: number, edits: number): void {
    if (!branch || branch.series === series) return;
    const ended = wanted.length - index <= edits && branch.children.get(undefined);
    if (ended && ended.series !== series) found.push(ended.entries[0]!.text);

    if (edits > 1 || (edits === 1 && index >= lastEditFrom)) {
      for (const [character, child] of branch.children) {
        if (character !== undefined) enter(child, character, index, edits);
      }
    } else if (index < wanted.length) {
      visit(branch.children.get(wanted[index]), index + 1, edits);
    }
  }

  /** Matches the character that leads to a branch. The wanted character needs no edit. */
  function enter(branch: Branch, character: string, index: number, edits: number): void {
    if (character === wanted[index]) return visit(branch, index + 1, edits);
    if (!edits) return;
    // Try each edit: the character was inserted, replaces another, follows a removed one, or was
    // swapped with the next.
    visit(branch, index, edits - 1);
    if (index === wanted.length) return;
    visit(branch, index + 1, edits - 1);
    enter(branch, character, index + 1, edits - 1);
    if (character === wanted[index + 1]) {
      visit(branch.children.get(wanted[index]), index + 2, edits - 1);
    }
  }

  visit(root, 0, maxEdits);
  return found;
}

export class TypoIndex {
  readonly #byStart: Branch;
  readonly #byEnd: Branch;

  /** @param texts No two are the same. */
  constructor(texts: Iterable<string>) {
    const entries = Array.from(texts, (text) => ({ text, series: seriesOf(text) }));
    this.#byStart = new Branch(entries, forwards);
    this.#byEnd = new Branch(entries, backwards);
  }

  /**
   * The texts of other series within `maxEdits` insertions, removals, replacements and swaps of
   * neighbours. They are in no order, and may repeat.
   */
  near(wanted: string, maxEdits: number): string[] {
    // With every edit free to come early, a search among random ids would enter nearly every branch.
    // So the few texts that end like `wanted` are searched apart. Any other needs an edit in that
    // ending, or a swap that reaches into it.
    let alike: Branch | undefined = this.#byEnd;
    let ending = wanted.length;
    while (ending && alike && alike.entries.length > FEW) {
      alike = alike.children.get(wanted[--ending]);
    }
    return [
      ...search(new Branch(alike?.entries ?? [], forwards), wanted, maxEdits, 0),
      ...search(this.#byStart, wanted, maxEdits, ending - 1),
    ];
  }
}
