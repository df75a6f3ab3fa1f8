/** Gives `localStorage`, `sessionStorage` and a user's storage object one checked interface. */
import type { TextStorage } from '../../core/protocol/index.js';
import { describe, tagOf } from '../../core/util/checks.js';
import { isPromise } from '../../core/util/errors.js';
import type { Settings } from '../options.js';

type Choice = Settings['storage'];

const METHODS = ['getItem', 'setItem', 'removeItem'] as const;

/** Turns `localStorage` into `'local'` and `sessionStorage` into `'session'`, for comparing. */
export function identify(storage: unknown): Choice {
  for (const name of ['local', 'session'] as const) {
    try {
      if (storage === window[`${name}Storage`]) return name;
    } catch {
      // This storage is blocked, so the caller cannot have passed it.
    }
  }
  return storage as Choice;
}

/** Each method throws if the storage is blocked, full or asynchronous. */
export class CheckedStorage {
  readonly #choice: Choice;
  #isAsync: boolean;

  constructor(choice: Choice) {
    this.#choice = choice;
    this.#isAsync =
      typeof choice !== 'string' &&
      METHODS.some((method) => tagOf(Reflect.get(choice, method)) === '[object AsyncFunction]');
  }

  get(address: string): string | undefined {
    const text = this.#use((storage) => storage.getItem(address)) ?? undefined;
    if (text === undefined || typeof text === 'string') return text;
    throw new TypeError(`getItem must return a string or null, but returned ${describe(text)}.`);
  }

  set(address: string, text: string): void {
    this.#use((storage) => storage.setItem(address, text));
  }

  remove(address: string): void {
    this.#use((storage) => storage.removeItem(address));
  }

  /** Every key in the storage. Empty for a user's object that has no `length` and `key`. */
  list(): string[] {
    return this.#use((storage: Partial<Storage>) =>
      Array.from({ length: storage.length ?? 0 }, (_, index) => storage.key?.(index) ?? ''),
    );
  }

  #use<Result>(work: (storage: TextStorage & Partial<Storage>) => Result): Result {
    if (!this.#isAsync) {
      const choice = this.#choice;
      // Looked up at each use, since reading `window.localStorage` throws while storage is blocked.
      const storage = typeof choice === 'string' ? window[`${choice}Storage`] : choice;
      const result = work(storage as Storage);
      if (!isPromise(result)) return result;
      // Silences the promise's rejection, so that the error below is the only report.
      result.then(undefined, () => {});
      this.#isAsync = true;
    }
    throw new TypeError('The storage returns a promise, but its methods have to be synchronous.');
  }
}
