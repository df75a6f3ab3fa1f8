/** The Redux side of the store. A Redux store mirrors the slices, for the sake of its subscribers. */
import { legacy_createStore as createStore } from 'redux';
import type { Action, Observable, Store, UnknownAction, Unsubscribe } from 'redux';
import type { Mirror, Runtime, Slices } from '../../protocol/index.js';
import { checkFunction, isObject, reject } from '../../util/checks.js';
import { attempt, wrapThrown } from '../../util/errors.js';
import { withObservableKeys } from '../../util/objects.js';
import type { Engine } from '../state.js';
import { currentCause } from './cause.js';
import { report } from './report.js';

export const REPLACE_STATE = 'strux';

export function createMirror(): Mirror {
  const redux = createStore((state: Slices = {}, action: UnknownAction) =>
    action.type === REPLACE_STATE ? (action.appState as Slices) : state,
  );
  return { redux, subscribers: 0 };
}

export function notifySubscribers(engine: Engine): void {
  if (!engine.mirror.subscribers) return;
  try {
    engine.mirror.redux.dispatch({ type: REPLACE_STATE, appState: engine.store.getState() });
  } catch (error) {
    // An engine of protocol 1 let subscribers of the observable in without a guard.
    report(engine, wrapThrown('A subscriber', error));
  }
}

function isSlices(value: unknown): value is Slices {
  return isObject(value) && Object.values(value).every(isObject);
}

/**
 * Makes the methods of the public `store`. Users keep them, as in `const { getState } = store`, so
 * the methods go through the runtime, and still work under a newer engine.
 */
export function createStoreMethods(runtime: Runtime, mirror: Mirror): Store<Slices> {
  /** Redux stops notifying at a subscriber that throws, so each subscriber is called in a guard. */
  function call(subscriber: () => unknown): void {
    const cause = currentCause({ data: runtime });
    attempt(subscriber, (error) => {
      const culprit = `A subscriber for ${cause?.source ?? 'an action'}`;
      runtime.withCause(cause, () => runtime.report(wrapThrown(culprit, error)));
    });
  }

  function subscribe(subscriber: () => unknown): Unsubscribe {
    checkFunction('A subscriber', subscriber);
    const unsubscribe = mirror.redux.subscribe(() => {
      // A subscriber may be what keeps the loop going.
      if (!currentCause({ data: runtime })?.stopped) call(subscriber);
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
    // A copy of protocol 1 forgets a slice by this action. Without `appState` the action changes nothing.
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
