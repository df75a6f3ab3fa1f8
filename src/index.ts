export * from './core/index.js';
export { StruxElement } from './lit/strux-element.js';
export { withStrux } from './lit/with-strux.js';
