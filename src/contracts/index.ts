import '../core/start-full.js';

export { checkContracts } from './check-contracts.js';
export type { Contract } from './contract.js';
