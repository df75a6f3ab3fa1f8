import { isRef, watch, type MaybeRefOrGetter, type UnwrapNestedRefs } from 'vue';
import {
  checkInitialState,
  checkName,
  ImmediateState,
  optionsOfImmediateHook,
  reject,
  report,
  wrapThrown,
} from '../core/binding/index.js';
import type {
  Declared,
  HookHint,
  HookName,
  ImmediateHost,
  StruxStateOptions,
} from '../core/binding/index.js';
import type { HookState } from '../core/index.js';
import { afterRenders, carryCause } from './flush-cause.js';
import { toValue } from './needs-vue-3.5.js';
import { afterHydration, afterMount, isOnServer, onEnd } from './owner.js';
import { TrackedObject } from './tracked-object.js';
import { untracked } from './untracked.js';

/** Makes the reactive object, and core's side of it. */
function createState(name: string, initialState: unknown, options: unknown) {
  // Vue reports a computed key whenever something that the key reads has changed, even if the key has not.
  const checked = {
    ...optionsOfImmediateHook('useStruxState', name, options),
    ignoresEqualValues: true,
  };
  const initial = checkInitialState(name, initialState);
  if (isRef(initial)) reject(`${name}'s initial state`, 'an object that is no ref', initial);
  // A getter may throw, or write, while the object is first read and before there is a `state`.
  let state: ImmediateState | undefined = undefined;
  const object = new TrackedObject(initial, {
    onChange(key) {
      carryCause();
      state?.noteChange(key);
    },
    onUnreadable: (key, error) =>
      report(wrapThrown(`Reading ${state?.name ?? name}.${key}`, error)),
  });
  const commit = (): void => {
    object.refresh();
    state!.commit();
  };
  const host: ImmediateHost = {
    read: () => object.read(),
    write: (next) => untracked(() => object.replace(next)),
    merge: (values) => untracked(() => object.merge(values)),
    setPrimitive: (key, value) => object.setPrimitive(key, value),
    isComputed: (key) => object.isComputed(key),
    scheduleCommit: () => afterRenders(object, commit),
  };
  state = new ImmediateState('useStruxState', host, checked);
  return { object, state };
}

/**
 * A reactive object that is published under `name`, as a plain snapshot, at the end of each flush in
 * which something in it has changed. The state ends with its component or effect scope.
 *
 * @param initialState An object, or a function that returns one. Strux copies the object, and never changes it.
 * @throws {TypeError} If the name, the initial state or an option is malformed.
 * @example
 * const cart = useStruxState('Cart', { lines: [] as string[] });
 * cart.lines.push('fern');
 */
export function useStruxState<Name extends HookName, Initial extends Declared<Name>>(
  name: MaybeRefOrGetter<Name> | HookHint,
  initialState: Initial | (() => Initial),
  options?: StruxStateOptions<HookState<Name, Initial>>,
): HookState<Name, UnwrapNestedRefs<Initial>>;
export function useStruxState(
  name: MaybeRefOrGetter<string>,
  initialState: unknown,
  options: unknown = {},
): object {
  const readName = (): string => checkName("useStruxState's name", toValue(name));
  const { object, state } = untracked(() => createState(readName(), initialState, options));
  const end = (): void => {
    untracked(() => state.end());
    object.stop();
  };
  if (isOnServer()) {
    // Nothing ends a server's render, and a ref that all requests share would keep each request's state.
    end();
    return object.state;
  }
  onEnd(end);

  const join = (): void => untracked(() => state.join(readName()));
  if (typeof name !== 'string')
    watch(
      () => toValue(name),
      () => state.hasJoined && join(),
    );
  afterHydration(join);
  afterMount(() => state.goLive());
  return object.state;
}
