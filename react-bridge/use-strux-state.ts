import { useState } from 'react';
import { checkInitialState, hearEventsOfMount, optionsOfHook } from '../src/core/binding/index.js';
import type { Declared, HookHint, HookName, StruxStateOptions } from '../src/core/binding/index.js';
import type { HookState } from '../src/core/index.js';
import { HookBinding } from './hook-binding.js';
import { useSyncExternalStore } from './needs-react-18.js';
import { useCauseInEffects } from './use-cause-in-effects.js';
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
export function useStruxState<Name extends HookName, Initial extends Declared<Name>>(
  name: Name | HookHint,
  initialState: Initial | (() => Initial),
  options?: StruxStateOptions<HookState<Name, Initial>>,
): [HookState<Name, Initial>, SetStruxState<HookState<Name, Initial>>];
export function useStruxState(
  name: string,
  initialState: unknown,
  options: StruxStateOptions<Fields> = {},
): [Fields, SetStruxState<Fields>] {
  const checked = optionsOfHook('useStruxState', name, options);
  const [binding] = useState(() => new HookBinding(checkInitialState(name, initialState), checked));
  const renders = useSyncExternalStore(
    binding.subscribe,
    binding.countRenders,
    binding.countRendersOnServer,
  );
  const [snapshot, setSnapshot] = useState(binding.first);
  binding.advance = setSnapshot;
  binding.noteCause(snapshot);
  if (!binding.state.hasMounted) hearEventsOfMount(binding.state);

  useCommitEffect(() => {
    binding.connect(name, snapshot);
    return () => binding.disconnect();
  }, [name, binding]);
  useCommitEffect(() => {
    binding.state.setKeys(checked.keys);
    binding.commit(snapshot);
  });
  useCauseInEffects(snapshot, binding.carrier, renders);

  return [snapshot.state, binding.setState];
}
