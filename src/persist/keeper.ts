/** One call of `persist`. Saves the page's changes, and publishes what it finds in storage. */
import { publishLastWrites } from '../core/page/last-writes.js';
import { warnOfOldInstances } from '../core/page/reports.js';
import type { PersistCall, PublishDetails } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { addToGroup, removeFromGroup } from '../core/util/collections.js';
import { attempt, wrapThrown } from '../core/util/errors.js';
import { setOwn } from '../core/util/objects.js';
import { KeyFollower } from './key-follower.js';
import type { Settings } from './options.js';
import { Problems } from './problems.js';
import { ABSENT } from './storage/format.js';
import { warnOfDroppedChange } from './tabs/dropped-change.js';
import { isInLastEvent, listenToPage } from './tabs/page-events.js';
import { Replica } from './tabs/replica.js';

export class Keeper implements PersistCall {
  readonly keys: readonly string[];
  readonly storage: PersistCall['storage'];
  readonly prefix: string | undefined;
  saved: Record<string, unknown> = {};

  readonly #settings: Settings;
  readonly #problems: Problems;
  readonly #replica: Replica;
  /** The changes that are not yet in storage. */
  readonly #pending = new Map<string, unknown>();
  #isSaveDue = false;
  /** True from `pagehide` until the page comes back from the back/forward cache. */
  #isPageLeaving = false;
  #cancelWarning: (() => void) | undefined;
  #hasLoaded = false;
  #hasFailed = false;
  /** True while the name is cleared because its saved data was removed. Data saved since then stays. */
  #isFollowingRemoval = false;
  /** The functions that undo `start`. Empty unless the call is live. */
  readonly #teardown: Array<() => void> = [];

  constructor(settings: Settings) {
    this.keys = settings.keys;
    this.storage = settings.storage;
    this.prefix = settings.prefix;
    this.#settings = settings;
    this.#problems = new Problems(settings.name);
    this.#replica = new Replica(settings, this.#problems);
  }

  get isSaving(): boolean {
    return this.#isLive && !this.#hasFailed && !this.#replica.isLockedOut;
  }

  get #isLive(): boolean {
    return this.#teardown.length > 0;
  }

  start(): void {
    const { name, keys } = this.#settings;
    addToGroup(runtime.keepers, name, this);
    this.#teardown.push(() => removeFromGroup(runtime.keepers, name, this));
    for (const key of keys) {
      const follower = new KeyFollower(name, key, (value) => this.#noteChange(key, value));
      this.#teardown.push(follower.start(name, key));
    }
    this.#listen();
    this.#sync(() => this.#replica.open(keys));
    for (const instance of Array.from(runtime.instancesOf(name))) {
      attempt(
        () => instance.sync?.(),
        (error) => runtime.report(wrapThrown(`Setting ${name}'s state`, error)),
      );
    }
    this.onOldInstance();
  }

  stop(): void {
    publishLastWrites(this.#settings.name);
    if (!this.#isLive) return;
    this.#end();
    this.#save();
  }

  abandon(): void {
    this.#end();
    this.#pending.clear();
    this.#cancelWarning?.();
  }

  onOldInstance(): void {
    warnOfOldInstances(this.#settings.name, 'persist');
  }

  onClear(keepsSaved: boolean): void {
    if (keepsSaved) this.#useStorage(() => this.#writePending());
    else if (!this.#isFollowingRemoval) this.#useStorage(() => this.#replica.erase());
    this.#pending.clear();
    this.saved = {};
    // Queued, since an error listener must not run in the middle of `clear`, which runs the queue last.
    runtime.queue.push(() => this.#problems.report());
  }

  #listen(): void {
    const stopListening = listenToPage(this.#settings, {
      onStorageChange: (hints) => {
        const failed = this.#isSaveDue ? [] : [...this.#pending.keys()];
        this.#sync(() => this.#replica.refresh(hints, failed.length > 0), failed);
      },
      onPageHide: () => {
        this.#isPageLeaving = true;
        this.#save();
      },
      onPageShow: () => (this.#isPageLeaving = false),
    });
    const { signal } = this.#settings;
    const stop = (): void => this.stop();
    signal?.addEventListener('abort', stop);
    this.#teardown.push(stopListening, () => signal?.removeEventListener('abort', stop));
  }

  #end(): void {
    for (const undo of this.#teardown.splice(0)) undo();
    this.#isSaveDue = false;
  }

  #noteSaved(key: string, value: unknown): void {
    if (value === ABSENT) delete this.saved[key];
    else this.saved = setOwn(this.saved, key, value);
  }

  #noteChange(key: string, value: unknown): void {
    this.#noteSaved(key, value);
    this.#pending.set(key, value);
    if (this.#isSaveDue) return;
    this.#isSaveDue = true;
    const save = (): void => {
      if (this.#isSaveDue) this.#save();
    };
    // An iframe that its host removes runs no more microtasks. The queue runs before `publish` returns.
    if (this.#isPageLeaving || isInLastEvent()) runtime.enqueue(save);
    else queueMicrotask(save);
  }

  #save(): void {
    this.#isSaveDue = false;
    this.#sync(() => this.#writePending());
  }

  #writePending(): void {
    this.#replica.save(this.#pending, () => {
      this.#cancelWarning = warnOfDroppedChange(this.#settings);
    });
  }

  /** False if the storage has failed. The error is reported later. */
  #useStorage(work: () => void): boolean {
    try {
      work();
      // A full storage can still be read, so a failure ends only once nothing is left to write.
      this.#hasFailed &&= this.#pending.size > 0;
      return true;
    } catch (error) {
      this.#hasFailed = true;
      this.#problems.storageFailed(error);
      return false;
    }
  }

  /**
   * Runs `work` on storage. Only then publishes the values, and reports the problems, that were found.
   *
   * @param failed The keys whose change could not be written. Another tab's value replaces that change.
   */
  #sync(work: () => void, failed: readonly string[] = []): void {
    const via = this.#hasLoaded ? 'tab' : 'storage';
    const hasWorked = this.#useStorage(work);
    const { wasRemoved, values } = this.#replica.takeFindings();
    this.#hasLoaded ||= hasWorked || values.size > 0;
    if (via === 'tab' && this.#settings.tabs) {
      for (const key of failed) if (values.has(key)) this.#pending.delete(key);
      if (hasWorked && !this.#pending.size) this.#hasFailed = false;
    }
    runtime.drain(() => {
      if (wasRemoved) this.#followRemoval();
      if (this.#isLive && (via === 'storage' || this.#settings.tabs)) this.#publish(values, via);
      this.#problems.report();
    });
  }

  #followRemoval(): void {
    this.#isFollowingRemoval = true;
    warnOfOldInstances(this.#settings.name, 'clear');
    runtime.clear(this.#settings.name, 'tab');
    this.#isFollowingRemoval = false;
  }

  /** Publishes the values read from storage. A key with an unwritten change keeps that newer change. */
  #publish(values: ReadonlyMap<string, unknown>, via: PublishDetails['via']): void {
    const { name } = this.#settings;
    const previous = runtime.getSlice(name) ?? {};
    const read = new Set<string>();
    let state: Record<string, unknown> = { ...previous };
    for (const [key, value] of values) {
      if (this.#pending.has(key)) continue;
      this.#noteSaved(key, value);
      // At the start, a key that was removed is like one that was never saved.
      if (value === ABSENT && (via === 'storage' || !Object.hasOwn(previous, key))) continue;
      read.add(key);
      if (value !== ABSENT) state = setOwn(state, key, value);
      // An instance would keep its old value for a key that the slice lacks.
      else if ([...runtime.instancesOf(name)].length) state = setOwn(state, key, undefined);
      else delete state[key];
    }
    const isRead = (key: string): boolean => read.has(key);
    if (read.size)
      runtime.publish(name, state, previous, { names: isRead, isUnsaved: isRead, via });
  }
}
