export * from './core/index.js';
export type { StruxStatics } from './core/binding/index.js';
export { StruxElement } from './lit/strux-element.js';
export type { StateUpdate, StruxInstance } from './lit/types.js';
export { withStrux } from './lit/with-strux.js';
