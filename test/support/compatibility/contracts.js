/** What a copy offers from 2.2.0 on: the components, and `checkContracts`. */
export * from './components.js';
export { checkContracts } from 'strux/contracts';
