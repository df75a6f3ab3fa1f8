/**
 * The interface that separately built copies of Strux share; docs/maintaining/protocol.md describes it.
 * Releases add to it and never change or remove what is here.
 */
export type * from './protocol/deliveries.js';
export type * from './protocol/handover.js';
export type * from './protocol/members.js';
export type * from './protocol/runtime.js';
export type * from './protocol/state.js';
