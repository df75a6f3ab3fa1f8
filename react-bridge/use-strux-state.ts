import { useState } from 'react';
import { useSyncExternalStore } from './needs-react-18.js';
import { checkFlag, checkName, checkNames, checkObject } from '../src/core/checks.js';
import type { Declared, HookState, StruxStateOptions } from '../src/core/hook-types.js';
import { runtime } from '../src/core/runtime.js';
import type { SourceName } from '../src/core/types.js';
import { HookPublisher } from './hook-publisher.js';
import { createRenderTrigger, useCauseInEffects } from './use-cause-in-effects.js';
import { useCommitEffect } from './use-commit-effect.js';

/** Merges a patch, or what an updater returns, into the state. `callback` follows the publish. */
export type SetStruxState<State> = (
  update: Partial<State> | null | ((state: Readonly<State>) => Partial<State> | null | undefined),
  callback?: () => void,
) => void;

type Fields = Record<string, unknown>;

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
  const isShared = checkFlag(`${name}'s shared`, options.shared);

  const [publisher] = useState(() => {
    const state: unknown = typeof initialState === 'function' ? initialState() : initialState;
    return new HookPublisher(name, checkObject(`${name}'s initial state`, state), keys, isShared);
  });
  const [snapshot, setSnapshot] = useState(publisher.first);
  publisher.advance = setSnapshot;

  useCommitEffect(() => {
    publisher.join(name, snapshot, options.publishInitial);
    return () => runtime.leave(publisher);
  }, [name, publisher]);

  useCommitEffect(() => {
    publisher.setKeys(keys);
    publisher.commit(snapshot);
  });

  const [trigger] = useState(createRenderTrigger);
  // An external store, because only its updates render synchronously from a passive effect.
  const version = useSyncExternalStore(trigger.subscribe, trigger.read, trigger.read);
  useCommitEffect(() => runtime.releaseCause(), [version]);
  // After the commit above, which works the cause out.
  useCauseInEffects(snapshot, trigger.fire);

  return [snapshot.state, publisher.setState];
}
