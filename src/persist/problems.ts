/** What can go wrong for one call of `persist`. Each problem is reported once. */
import { runtime } from '../core/runtime.js';
import { createError, messageOf } from '../core/util/errors.js';
import { FORMAT, type Head } from './storage/format.js';

const NOT_SAVING = "The saved data is left as it is, and this page's changes are not saved.";

export class Problems {
  readonly #subject: string;
  readonly #noted = new Set<string>();
  readonly #waiting: Error[] = [];

  constructor(name: string) {
    this.#subject = `persist(${JSON.stringify(name)})`;
  }

  storageFailed(cause: unknown): void {
    const message = `cannot use its storage: ${messageOf(cause)} The page keeps its state in memory, and tries again at the next change.`;
    this.#note('storage', message, { cause });
  }

  cannotSave(key: string, cause: unknown): void {
    const message = `cannot save "${key}": ${messageOf(cause)} The other keys are saved. Publish plain, smaller data under that key, or take it out of keys.`;
    this.#note(`save ${key}`, message, { cause });
  }

  cannotRead(address: string, cause: unknown): void {
    const message = `cannot read the text at "${address}": ${messageOf(cause)} Strux moves such text to a storage key with "unreadable" in it, and goes on saving. Check whether other code writes to Strux's keys.`;
    this.#note(`read ${address}`, message, { cause });
  }

  foundNewer(head: Head, version: number): void {
    const [found, own] =
      head.format > FORMAT
        ? [`format ${head.format}`, `this release of Strux reads format ${FORMAT}`]
        : [`version ${head.version}`, `this call has version ${version}`];
    this.#note(
      'newer',
      `found data of ${found}, but ${own}. ${NOT_SAVING} If the app has been updated, reload the page.`,
    );
  }

  cannotMigrate(from: number, cause: unknown): void {
    const message = `cannot migrate data of version ${from}: ${messageOf(cause)} ${NOT_SAVING} Pass a migrate function that returns the new values.`;
    this.#note('migrate', message, { cause });
  }

  /** Call after the work on storage is done, since an error listener may publish, clear or stop. */
  report(): void {
    for (const error of this.#waiting.splice(0)) runtime.report(error);
  }

  #note(id: string, message: string, options?: ErrorOptions): void {
    if (this.#noted.has(id)) return;
    this.#noted.add(id);
    this.#waiting.push(createError(`${this.#subject} ${message}`, options));
  }
}
