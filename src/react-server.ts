/** `strux` under the `react-server` export condition. */
export * from './index.js';
export { wire } from './core/react-server.js';
