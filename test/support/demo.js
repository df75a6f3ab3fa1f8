import { serveDemo } from '../../scripts/demo-server.mjs';

/**
 * Builds the demo and serves it: `{ url, close }`, and Vite's `outputs` by team. It builds in
 * memory and takes free ports, so test files can run side by side.
 */
export const startDemo = () => serveDemo();
