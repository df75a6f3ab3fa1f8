/** `strux/react-bridge` under the `react-server` export condition. */
export * from './index.js';
export { wire } from '../src/core/react-server.js';
