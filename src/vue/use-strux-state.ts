import { isRef, watch, type MaybeRefOrGetter, type UnwrapNestedRefs } from 'vue';
import { toValue } from './needs-vue-3.5.js';
import type { Batch } from '../core/batch.js';
import { checkName, reject } from '../core/checks.js';
import { wrapThrown } from '../core/errors.js';
import type { Declared, HookState, StruxStateOptions } from '../core/hook-types.js';
import { LiveState } from '../core/live-state.js';
import { differing, isShallowEqual, pick } from '../core/own.js';
import type { Slice } from '../core/protocol.js';
import { runtime } from '../core/runtime.js';
import type { SourceName } from '../core/types.js';
import { afterRenders, carryCause } from './flush-cause.js';
import { afterHydration, afterMount, isOnServer, onEnd } from './owner.js';
import { TrackedObject } from './tracked-object.js';
import { untracked } from './untracked.js';

class VueState extends LiveState {
  readonly object: TrackedObject;

  constructor(name: string, initialState: unknown, options: unknown) {
    super('useStruxState', name, options);
    const initial = this.checkInitial(initialState);
    if (isRef(initial)) reject(`${name}'s initial state`, 'an object that is no ref', initial);
    this.object = new TrackedObject(initial, {
      onChange: (key) => {
        carryCause();
        this.noteChange(key);
      },
      onUnreadable: (key, error) =>
        runtime.report(wrapThrown(`Reading ${this.name}.${key}`, error)),
    });
    this.setInitial(this.object.read());
  }

  override end(): void {
    untracked(() => super.end());
    this.object.stop();
  }

  protected readState(): Slice {
    return this.object.read();
  }

  protected writeState(state: Slice): void {
    untracked(() => this.object.replace(state));
  }

  override fill(values: Slice): void {
    const news = differing(values, this.object.read());
    if (news) untracked(() => this.object.merge(news));
  }

  /** Vue tells of a computed key whenever what it reads has changed, even if it has not itself. */
  protected override stateToPublish(batch: Batch | undefined): Slice | undefined {
    const state = super.stateToPublish(batch);
    return state && !isShallowEqual(pick(state, this.keys), this.ownValues) ? state : undefined;
  }

  protected scheduleCommit(): void {
    afterRenders(this, () => {
      this.object.refresh();
      untracked(() => this.commit());
    });
  }
}

/**
 * A reactive object that is published under `name`, as a plain snapshot, at the end of each flush in
 * which something in it has changed. It ends with its component or effect scope.
 *
 * @param initialState An object, or a function that returns one. It is copied, and never changed.
 * @throws {TypeError} If the name, the initial state or an option is malformed.
 * @example
 * const cart = useStruxState('Cart', { lines: [] as string[] });
 * cart.lines.push('fern');
 */
export function useStruxState<Name extends SourceName, Initial extends Declared<Name>>(
  name: MaybeRefOrGetter<Name>,
  initialState: Initial | (() => Initial),
  options?: StruxStateOptions<HookState<Name, Initial>>,
): HookState<Name, UnwrapNestedRefs<Initial>>;
export function useStruxState(
  name: MaybeRefOrGetter<string>,
  initialState: unknown,
  options: unknown = {},
): object {
  const readName = (): string => checkName("useStruxState's name", toValue(name));
  const state = untracked(() => new VueState(readName(), initialState, options));
  if (isOnServer()) {
    // Nothing ends a server's render, and a ref that all requests share would keep each one's state.
    state.end();
    return state.object.state;
  }
  onEnd(() => state.end());

  let hasJoined = false;
  const join = (): void => untracked(() => state.join(readName()));
  if (typeof name !== 'string')
    watch(
      () => toValue(name),
      () => hasJoined && join(),
    );
  afterHydration(() => {
    hasJoined = true;
    join();
  });
  afterMount(() => state.goLive());
  return state.object.state;
}
