import { Follower } from '../page/follower.js';
import { runtime } from '../runtime.js';
import { checkName } from '../util/checks.js';
import { getOwn } from '../util/objects.js';

/** Core's side of `useStruxValue` and its twins. It reports a new value at the write, before any handler runs. */
export class ValueReader extends Follower {
  readonly renderOrder: number;
  #source = '';
  #key = '';
  #value: unknown;
  #stop: (() => void) | undefined;
  readonly #caller: string;
  readonly #onChange: () => void;

  /**
   * @param caller The hook's own name, for error messages.
   * @param renderOrder Readers with a lower number are told first.
   */
  constructor(caller: string, onChange: () => void, renderOrder = 0) {
    super();
    this.#caller = caller;
    this.#onChange = onChange;
    this.renderOrder = renderOrder;
  }

  /** Throws unless both arguments are names. */
  check(source: unknown, key: unknown): [source: string, key: string] {
    const checked = checkName(`${this.#caller}'s source`, source);
    return [checked, checkName(`${this.#caller}'s key of ${checked}`, key)];
  }

  /** The value to show. The reader need not be connected. */
  read(source: string, key: string): unknown {
    const slice = runtime.getShownSlice(source);
    return slice && getOwn(slice, key);
  }

  /** Follows this key, in place of any other. Connecting does not call `onChange`, so read again. */
  connect(source: unknown, key: unknown): void {
    if (this.#stop && source === this.#source && key === this.#key) return;
    [this.#source, this.#key] = this.check(source, key);
    this.disconnect();
    this.#value = this.read(this.#source, this.#key);
    this.#stop = this.start(this.#source, this.#key);
  }

  disconnect(): void {
    this.#stop?.();
    this.#stop = undefined;
  }

  // The engine uses the rest.

  follow(): void {
    const value = this.read(this.#source, this.#key);
    if (Object.is(value, this.#value)) return;
    this.#value = value;
    this.#onChange();
  }

  /** Every release tells a value hook from a `select` by this method. */
  onForget(): void {}
}
