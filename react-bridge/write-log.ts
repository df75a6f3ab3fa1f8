/**
 * React drops the updates of a component that it unmounts. A shared key belongs to its name, so each
 * write is also logged here, and is published even if React never commits it.
 */
import type { Adoption } from '../src/core/adoption.js';
import { wrapThrown } from '../src/core/errors.js';
import { deferLastWrite } from '../src/core/last-writes.js';
import type { NamedState } from '../src/core/named-state.js';
import { pick } from '../src/core/own.js';
import type { Cause, Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';

/** One update in React's queue. */
export interface Queued {
  readonly cause: Cause | undefined;
  readonly isCommitted: boolean;
}

interface Entry {
  readonly update: Queued;
  readonly patchFor: (state: Slice) => Slice | null | undefined;
  /** False for values that the component takes from its name. */
  readonly isOwn: boolean;
}

export class WriteLog {
  readonly #owner: NamedState;
  readonly #readState: () => Slice;
  #entries: Entry[] = [];
  /** The state before the first entry. */
  #base: Slice = {};
  #cancel: (() => void) | undefined;

  constructor(owner: NamedState, readState: () => Slice) {
    this.#owner = owner;
    this.#readState = readState;
  }

  addWrite(update: Queued, patchFor: Entry['patchFor']): void {
    this.prune();
    if (!this.#entries.length) this.#base = this.#owner.withValuesOfName(this.#readState());
    this.#entries.push({ update, patchFor, isOwn: true });
  }

  addAdoption(update: Queued, adoption: Adoption): void {
    this.prune();
    if (adoption.reset) this.#entries = [];
    if (!this.#entries.length) return;
    this.#entries.push({ update, patchFor: () => adoption.values, isOwn: false });
  }

  /** Empties the log if React has committed all of it. */
  prune(): void {
    if (this.#entries.findLast(({ update }) => !update.isCommitted)) return;
    this.#entries = [];
    this.#base = {};
  }

  /** Call it when React unmounts or hides the component. */
  leave(): void {
    this.prune();
    if (!this.#entries.length) return;
    const state = this.#readState();
    this.#cancel = deferLastWrite(this.#owner.name, () => this.#publish(state));
  }

  /** Call it at each mount. StrictMode mounts the component again at once, and then commits its writes. */
  stay(): void {
    this.#cancel?.();
  }

  #publish(committed: Slice): void {
    const entries = this.#entries.splice(0);
    const first = entries.findIndex(({ update }) => !update.isCommitted);
    // An urgent update has overtaken a transition. Like React, apply them all again in their order.
    const isOvertaken = entries.findLastIndex(({ update }) => update.isCommitted) > first;
    let state = isOvertaken ? this.#base : this.#owner.withValuesOfName(committed);
    const written: string[] = [];
    for (const [index, entry] of entries.entries()) {
      if (!isOvertaken && (index < first || !entry.isOwn)) continue;
      const patch = this.#patchOf(entry, state);
      state = { ...state, ...patch };
      if (patch && entry.isOwn && index >= first) written.push(...Object.keys(patch));
    }
    const cause = entries.findLast(({ isOwn }) => isOwn)?.update.cause;
    runtime.withCause(cause, () => this.#owner.publishLastWrite(pick(state, written)));
  }

  #patchOf({ patchFor }: Entry, state: Slice): Slice | null | undefined {
    try {
      return patchFor(state);
    } catch (error) {
      runtime.report(wrapThrown(`An updater of ${this.#owner.name}`, error));
      return null;
    }
  }
}
