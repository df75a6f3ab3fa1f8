import { checkName } from './checks.js';
import { Follower } from './follower.js';
import { getOwn } from './own.js';
import { runtime } from './runtime.js';

/** Tells a framework when one published value changes, at the write and before any handler runs. */
export class LiveReader extends Follower {
  readonly renderOrder = 0;
  #source = '';
  #key = '';
  #value: unknown;
  #stop: (() => void) | undefined;
  readonly #caller: string;
  readonly #onChange: () => void;

  constructor(caller: string, onChange: () => void) {
    super();
    this.#caller = caller;
    this.#onChange = onChange;
  }

  /** Throws unless both are names. */
  check(source: unknown, key: unknown): [source: string, key: string] {
    const checked = checkName(`${this.#caller}'s source`, source);
    return [checked, checkName(`${this.#caller}'s key of ${checked}`, key)];
  }

  /** The value to show, whether or not it is the one that is followed. */
  read(source: string, key: string): unknown {
    const slice = runtime.getShownSlice(source);
    return slice && getOwn(slice, key);
  }

  /** Follows this key, in place of any other. Moving is no change, so the caller reads again. */
  moveTo(source: unknown, key: unknown): void {
    if (this.#stop && source === this.#source && key === this.#key) return;
    [this.#source, this.#key] = this.check(source, key);
    this.end();
    this.#value = this.read(this.#source, this.#key);
    this.#stop = this.start(this.#source, this.#key);
  }

  end(): void {
    this.#stop?.();
    this.#stop = undefined;
  }

  follow(): void {
    const value = this.read(this.#source, this.#key);
    if (Object.is(value, this.#value)) return;
    this.#value = value;
    this.#onChange();
  }

  /** The devtools of every release know a value hook by having this method. */
  onForget(): void {}
}
