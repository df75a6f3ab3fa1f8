/**
 * The methods of the public `store`. Users keep them, as in `const { getState } = store`, so they
 * go through the runtime, and work on under a newer engine.
 */
import type { Action, Observable, Store, Unsubscribe } from 'redux';
import { checkFunction, isObject, reject } from '../checks.js';
import { attempt, wrapThrown } from '../errors.js';
import { withObservableKeys } from '../observable.js';
import type { Mirror, Runtime, Slices } from '../protocol.js';
import { REPLACE_STATE } from './mirror.js';

function isSlices(value: unknown): value is Slices {
  return isObject(value) && Object.values(value).every(isObject);
}

export function createStoreMethods(runtime: Runtime, mirror: Mirror): Store<Slices> {
  /** Redux stops notifying at a subscriber that throws, so each one is isolated. */
  function call(subscriber: () => unknown): void {
    const { cause } = runtime.current;
    attempt(subscriber, (error) => {
      const culprit = `A subscriber for ${cause?.source ?? 'an action'}`;
      runtime.withCause(cause, () => runtime.report(wrapThrown(culprit, error)));
    });
  }

  function subscribe(subscriber: () => unknown): Unsubscribe {
    checkFunction('A subscriber', subscriber);
    const unsubscribe = mirror.redux.subscribe(() => {
      // A subscriber may be what keeps the loop going.
      if (!runtime.current.cause?.stopped) call(subscriber);
    });
    let isSubscribed = true;
    mirror.subscribers++;
    return () => {
      if (isSubscribed) mirror.subscribers--;
      isSubscribed = false;
      unsubscribe();
    };
  }

  function dispatch<Given extends Action>(action: Given): Given {
    if (action?.type !== REPLACE_STATE) return mirror.redux.dispatch(action);
    // This is how protocol 1 forgets a slice. Without a state it is an action like any other.
    const { appState } = action as { appState?: unknown };
    runtime.replaceState(isSlices(appState) ? appState : runtime.getState());
    return action;
  }

  function replaceReducer(): never {
    throw new TypeError(
      "[strux] The store's reducer cannot be replaced, because its state mirrors the components'. Use publish to write to it, or make a Redux store of your own.",
    );
  }

  const observable: Observable<Slices> = withObservableKeys(
    {
      subscribe(observer) {
        if (typeof observer !== 'object' || !observer) reject('An observer', 'an object', observer);
        const next = (): unknown => observer.next?.(runtime.getState());
        const unsubscribe = subscribe(next);
        call(next);
        return { unsubscribe };
      },
    } as Pick<Observable<Slices>, 'subscribe'>,
    () => observable,
  );

  return withObservableKeys(
    { getState: () => runtime.getState(), subscribe, dispatch, replaceReducer },
    () => observable,
  );
}
