/**
 * For a framework that queues updates, and drops them if the component unmounts. A shared key belongs
 * to its name, so each write is also logged here, and is published even if it is never committed.
 */
import { causes } from '../page/causes.js';
import { deferLastWrite } from '../page/last-writes.js';
import { report } from '../page/reports.js';
import type { Cause, Slice } from '../protocol/index.js';
import { isObject } from '../util/checks.js';
import { addToGroup, removeFromGroup } from '../util/collections.js';
import { wrapThrown } from '../util/errors.js';
import { pick } from '../util/objects.js';
import type { ComponentState } from './component-state.js';
import type { ExternalUpdate } from './external-update.js';
import type { StateHost } from './state-host.js';

/** One update in the framework's queue. */
export interface Queued {
  readonly cause: Cause | undefined;
  readonly isCommitted: boolean;
}

type Patch = Slice | null | undefined;

interface Entry {
  readonly update: Queued;
  readonly patchFor: (state: Slice) => Patch;
  /** False for values that the component takes from its name. */
  readonly isOwn: boolean;
  /** The keys that another instance has set to a plain value since. Its value is the newer one. */
  readonly replaced: Set<string>;
}

/** By name, the logs of connected components that have uncommitted writes. */
const openLogs = new Map<string, Set<WriteLog>>();

export class WriteLog {
  readonly #state: ComponentState;
  readonly #host: StateHost;
  #entries: Entry[] = [];
  /** The state before the first entry. */
  #base: Slice = {};
  #cancel: (() => void) | undefined;
  /** The name under which the log is in `openLogs`. */
  #name = '';

  constructor(state: ComponentState, host: StateHost) {
    this.#state = state;
    this.#host = host;
  }

  /** Call for each update while the component is shared. `given` is the user's patch or updater. */
  addWrite(update: Queued, given: unknown, patchFor: Entry['patchFor']): void {
    const { name, nameSync, isConnected } = this.#state;
    this.prune();
    if (!this.#entries.length) {
      this.#base = nameSync.withValuesOfName(this.#host.read());
      if (isConnected) addToGroup(openLogs, (this.#name = name), this);
    }
    this.#entries.push({ update, patchFor, isOwn: true, replaced: new Set() });
    if (!isObject(given)) return;
    for (const other of openLogs.get(name) ?? []) {
      if (other === this) continue;
      for (const key of Object.keys(given)) other.#entries.at(-1)!.replaced.add(key);
    }
  }

  addExternal(update: Queued, external: ExternalUpdate): void {
    if (external.reset) this.#takeEntries();
    else this.prune();
    if (!this.#entries.length) return;
    this.#entries.push({
      update,
      patchFor: () => external.values,
      isOwn: false,
      replaced: new Set(),
    });
  }

  /** Empties the log if the framework has committed all of it. Call at each commit. */
  prune(): void {
    if (!this.#entries.findLast(({ update }) => !update.isCommitted)) this.#takeEntries();
  }

  /** Call when the framework unmounts or hides the component. */
  leave(): void {
    this.prune();
    if (!this.#entries.length) return;
    const state = this.#host.read();
    this.#cancel = deferLastWrite(this.#state.name, () => this.#publish(state));
  }

  /** Call at each mount. React's StrictMode mounts the component again at once, and then commits its writes. */
  stay(): void {
    this.#cancel?.();
  }

  #takeEntries(): Entry[] {
    removeFromGroup(openLogs, this.#name, this);
    return this.#entries.splice(0);
  }

  #publish(committed: Slice): void {
    const entries = this.#takeEntries();
    const first = entries.findIndex(({ update }) => !update.isCommitted);
    // An urgent update has overtaken a transition. Like React, apply them all again in their order.
    const isOvertaken = entries.findLastIndex(({ update }) => update.isCommitted) > first;
    let state = isOvertaken ? this.#base : this.#state.nameSync.withValuesOfName(committed);
    const written = new Set<string>();
    for (const [index, entry] of entries.entries()) {
      if (isOvertaken || (index >= first && entry.isOwn)) {
        const patch = this.#patchOf(entry, state) ?? {};
        state = { ...state, ...patch };
        if (entry.isOwn && index >= first) for (const key of Object.keys(patch)) written.add(key);
      }
      for (const key of entry.replaced) written.delete(key);
    }
    const cause = entries.findLast(({ isOwn }) => isOwn)?.update.cause;
    causes.run(cause, () => this.#state.nameSync.publishLastWrite(pick(state, [...written])));
  }

  #patchOf({ patchFor }: Entry, state: Slice): Patch {
    try {
      return patchFor(state);
    } catch (error) {
      report(wrapThrown(`An updater of ${this.#state.name}`, error));
      return null;
    }
  }
}
