/** All that a binding may import from core, beside the public entry. docs/maintaining/bindings.md explains it. */

// State
export { Batch } from './batch.js';
export { ComponentState } from './component-state.js';
export type { ExternalUpdate } from './external-update.js';
export { ImmediateState, optionsOfImmediateHook, type ImmediateHost } from './immediate-state.js';
export { addToInitialState, commitWithout } from './live-instance.js';
export { checkInitialState, declareClassRules, optionsOfClass, optionsOfHook } from './options.js';
export type { StateHost, StateOptions } from './state-host.js';
export { WriteLog } from './write-log.js';

// Observers, methods and values
export { publishedSlice } from '../page/follower.js';
export { checkMethods, MethodSet } from '../page/method-set.js';
export { store } from '../runtime.js';
export { Observer, shapeOf } from './observer.js';
export { hearEventsOfMount, listAsAbsent } from './presence.js';
export { ValueReader } from './value.js';

// The loop guard, and errors
export {
  afterDeliveries,
  causes,
  isCauseHeld,
  isHandlingRequest,
  swapCause,
} from '../page/causes.js';
export { report, reportOnce } from '../page/reports.js';
export { createError, isPromise, wrapThrown } from '../util/errors.js';

// Helpers and types
export type {
  Declared,
  HookHint,
  HookName,
  StruxStateOptions,
  StruxStatics,
} from '../api/component-types.js';
export type { InputName, ObserverHint, SomeOf } from '../api/input-types.js';
export type { HandlerFor, HeardName, SourceHint } from '../api/types.js';
export type {
  AroundMethod,
  Cause,
  ComponentClass,
  MemberHandler,
  Slice,
} from '../protocol/index.js';
export {
  checkName,
  checkObject,
  checkObserver,
  checkSetState,
  isFunction,
  isObject,
  reject,
  tagOf,
} from '../util/checks.js';
export { differing, isShallowEqual, pick, getOwn, setOwn } from '../util/objects.js';
