import { useState } from 'react';
import { currentCause, withCause } from '../src/core/cause.js';
import { checkName, checkNames, checkObject, checkSetState } from '../src/core/checks.js';
import { pick, publishState, type Publisher } from '../src/core/publisher.js';
import type { Slice } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import type { SourceName, StateOf } from '../src/core/types.js';
import { useCauseInEffects, type Caused } from './use-cause-in-effects.js';
import { useCommitEffect } from './use-commit-effect.js';

export interface StruxStateOptions<State> {
  /** The only keys that are published. With `[]` nothing is. */
  readonly keys?: ReadonlyArray<keyof State & string> | undefined;
  /** Whether the initial state is published at the first mount. Defaults to `false`. */
  readonly publishInitial?: boolean | undefined;
}

/** Merges a patch, or what an updater returns, into the state. `callback` follows the publish. */
export type SetStruxState<State> = (
  update: Partial<State> | null | ((state: Readonly<State>) => Partial<State> | null | undefined),
  callback?: () => void,
) => void;

/** The declared state of a name, so that an initial state can be checked against it. */
type Declared<Name> = [keyof StruxStateMap] extends [never]
  ? object
  : Name extends SourceName
    ? StateOf<Name>
    : never;

/** The state as the map declares it, with any further keys of the initial state. */
type HookState<Name, Initial> = [keyof StruxStateMap] extends [never]
  ? Initial
  : Declared<Name> & Omit<Initial, keyof Declared<Name>>;

type Fields = Record<string, unknown>;

/** A callback that is cleared when it runs, since React may apply its update a second time. */
interface PendingCallback {
  run: (() => void) | undefined;
}

/** React's state, with what has to commit together with it. */
interface Update extends Caused {
  readonly state: Fields;
  readonly callbacks: readonly PendingCallback[];
}

/** What one hook keeps across renders. */
class HookPublisher implements Publisher {
  name: string;
  keys: readonly string[] | undefined;
  initial: Slice | undefined;
  published: Slice | undefined;
  readonly first: Update;
  #committedState: Fields;
  #phase: 'new' | 'postponed' | 'mounted' = 'new';

  constructor(name: string, state: Fields) {
    this.name = name;
    this.first = { state, cause: undefined, callbacks: [] };
    this.#committedState = state;
  }

  /** Returns true, once, if the initial state has to wait for another commit. */
  postponesInitial(publishInitial: boolean | undefined): boolean {
    if (this.#phase !== 'new') return false;
    this.#phase = publishInitial ? 'postponed' : 'mounted';
    this.initial = pick(this, { ...this.first.state });
    return !!publishInitial;
  }

  commit(update: Update): void {
    if (update === this.first) return;
    if (this.#phase === 'postponed') {
      this.#phase = 'mounted';
      publishState(this, this.initial!, {});
    }
    if (update.state !== this.#committedState) {
      this.#committedState = update.state;
      publishState(this, { ...update.state });
    }
    for (const callback of update.callbacks) {
      const { run } = callback;
      callback.run = undefined;
      run?.();
    }
  }
}

function createSetState(
  publisher: HookPublisher,
  setUpdate: (updater: (last: Update) => Update) => void,
): SetStruxState<Fields> {
  return (update, callback) => {
    checkSetState(publisher.name, typeof update === 'function' ? null : update, callback);
    const cause = currentCause();
    const added = callback ? [{ run: callback }] : [];
    setUpdate((last) => {
      const patch = typeof update === 'function' ? update(last.state) : update;
      checkSetState(publisher.name, patch);
      if (!patch && !callback) return last;
      return {
        state: patch ? { ...last.state, ...patch } : last.state,
        cause: cause ?? last.cause,
        callbacks: [...last.callbacks.filter(({ run }) => run), ...added],
      };
    });
  };
}

/**
 * State that is published under `name` after each commit in which it was set. The setter merges
 * like a class's `setState`, and keeps its identity.
 *
 * @param initialState An object, or a function that returns one at the first render.
 * @example
 * const [cart, setCart] = useStruxState('Cart', { count: 0 });
 * const add = () => setCart(({ count }) => ({ count: count + 1 }));
 */
export function useStruxState<Name extends SourceName, Initial extends Declared<Name>>(
  name: Name,
  initialState: Initial | (() => Initial),
  options?: StruxStateOptions<HookState<Name, Initial>>,
): [HookState<Name, Initial>, SetStruxState<HookState<Name, Initial>>];
export function useStruxState(
  name: string,
  initialState: unknown,
  options: StruxStateOptions<Fields> = {},
): [Fields, SetStruxState<Fields>] {
  checkName("useStruxState's name", name);
  checkObject(`${name}'s options`, options);
  const keys = options.keys === undefined ? undefined : checkNames(`${name}'s keys`, options.keys);

  const [publisher] = useState(() => {
    const state: unknown = typeof initialState === 'function' ? initialState() : initialState;
    return new HookPublisher(name, checkObject(`${name}'s initial state`, state));
  });
  const [update, setUpdate] = useState(publisher.first);
  const [setState] = useState(() => createSetState(publisher, setUpdate));

  useCauseInEffects(update);

  useCommitEffect(() => {
    publisher.name = name;
    runtime.join(publisher);
    return () => runtime.leave(publisher);
  }, [name, publisher]);

  useCommitEffect(() => {
    publisher.keys = keys;
    // An empty update postpones it until the parents and later siblings have mounted too.
    if (publisher.postponesInitial(options.publishInitial)) setState(null, () => {});
    else withCause(update.cause, () => publisher.commit(update));
  });

  return [update.state, setState];
}
