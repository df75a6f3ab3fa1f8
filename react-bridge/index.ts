export * from '../src/core/index.js';
export {
  Component,
  PureComponent,
  type ComponentConstructor,
  type PureComponentConstructor,
  type StruxProps,
} from './component.js';
export { useStruxMethods } from './use-strux-methods.js';
export { useStruxState, type SetStruxState } from './use-strux-state.js';
export { useStruxValue } from './use-strux-value.js';
export { useTakesState } from './use-takes-state.js';
