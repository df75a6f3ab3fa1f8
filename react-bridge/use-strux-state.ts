import { useEffect, useState } from 'react';
import { checkFlag, checkName, checkNames, checkObject } from '../src/core/checks.js';
import type { Declared, HookState, StruxStateOptions } from '../src/core/hook-types.js';
import type { SourceName } from '../src/core/types.js';
import { HookPublisher } from './hook-publisher.js';
import { useInsertionEffect } from './needs-react-18.js';
import { useCauseInEffects, useRenderTrigger } from './use-cause-in-effects.js';
import { hearEventsOfCommit, useCommitEffect } from './use-commit-effect.js';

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

  const { carrier, isHydrating } = useRenderTrigger();
  const [publisher] = useState(() => {
    const given: unknown = typeof initialState === 'function' ? initialState() : initialState;
    const state = checkObject(`${name}'s initial state`, given);
    return new HookPublisher(name, state, { keys, isShared, isHydrating });
  });
  const [snapshot, setSnapshot] = useState(publisher.first);
  publisher.advance = setSnapshot;
  publisher.noteCause(snapshot);

  useInsertionEffect(() => {
    if (!publisher.hasMounted) hearEventsOfCommit(publisher);
  });
  useCommitEffect(() => {
    publisher.join(name, snapshot, options.publishInitial);
    return () => publisher.leave();
  }, [name, publisher]);
  useCommitEffect(() => {
    publisher.setKeys(keys);
    publisher.commit(snapshot);
  });
  useEffect(() => publisher.finishMount(), [publisher]);
  useCauseInEffects(snapshot, carrier);

  return [snapshot.state, publisher.setState];
}
