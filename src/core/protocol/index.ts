/**
 * The interface that separately built copies of Strux share; docs/maintaining/protocol.md describes it.
 * Releases add to the protocol, and never change or remove what is here.
 */
export type * from './contracts.js';
export type * from './deliveries.js';
export type * from './handover.js';
export type * from './members.js';
export type * from './runtime.js';
export type * from './state.js';
