export * from './core/index.js';
export { StruxElement } from './lit/strux-element.js';
export type { StruxInstance, StruxStatics } from './lit/types.js';
export { withStrux } from './lit/with-strux.js';
