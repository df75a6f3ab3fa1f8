import './start-full.js';

export type { Store, UnknownAction, Unsubscribe } from 'redux';
export type { HookState } from './api/component-types.js';
export type { RequestOptions } from './api/event-types.js';
export type { InputsOf, MethodsOf } from './api/input-types.js';
export { emit, request } from './api/messages.js';
export { exposeMethods } from './api/methods.js';
export { observe, wire } from './api/observe.js';
export { onError } from './api/on-error.js';
export { select } from './api/select.js';
export { clear, forget, publish } from './api/state.js';
export type {
  AnswerRule,
  AppState,
  Delivery,
  Diff,
  Handler,
  IntoRule,
  ObserveOptions,
  Rule,
  RuleOptions,
  Rules,
  Selection,
  SourceName,
  StateOf,
  Validator,
} from './api/types.js';
export type { CallRule, MethodAnswerRule, WireRules } from './api/wire-types.js';
export { store } from './runtime.js';
