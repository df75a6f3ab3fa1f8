export type { Store, UnknownAction, Unsubscribe } from 'redux';
export { clear } from './clear.js';
export { emit } from './emit.js';
export type { RequestOptions } from './event-types.js';
export { forget } from './forget.js';
export type { HookState } from './hook-types.js';
export { observe } from './observe.js';
export { onError } from './on-error.js';
export { request } from './request.js';
export { select } from './select.js';
export { publish, store } from './store.js';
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
} from './types.js';
export { wire } from './wire.js';
