export * from '../core/index.js';
export { useStruxMethods } from './use-strux-methods.js';
export { useStruxState } from './use-strux-state.js';
export { useStruxValue } from './use-strux-value.js';
export { useTakesState } from './use-takes-state.js';
