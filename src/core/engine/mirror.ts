/** Keeps the Redux store in step with the slices, for its subscribers. */
import { legacy_createStore as createStore, type UnknownAction } from 'redux';
import { wrapThrown } from '../errors.js';
import type { Mirror, Slices } from '../protocol.js';
import { report } from './listeners.js';
import type { Engine } from './state.js';

export const REPLACE_STATE = 'strux';

export function createMirror(): Mirror {
  const redux = createStore((state: Slices = {}, action: UnknownAction) =>
    action.type === REPLACE_STATE ? (action.appState as Slices) : state,
  );
  return { redux, subscribers: 0 };
}

export function tellSubscribers(engine: Engine): void {
  if (!engine.mirror.subscribers) return;
  try {
    engine.mirror.redux.dispatch({ type: REPLACE_STATE, appState: engine.store.getState() });
  } catch (error) {
    // An engine of protocol 1 let subscribers of the observable in without a guard.
    report(engine, wrapThrown('A subscriber', error));
  }
}
