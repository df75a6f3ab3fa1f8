export * from '../core/index.js';
export { injectStruxMethods } from './inject-strux-methods.js';
export { injectStruxState } from './inject-strux-state.js';
export { injectStruxValue } from './inject-strux-value.js';
export { injectTakesState } from './inject-takes-state.js';
