/**
 * `npm start`: builds the demo for production and serves it. `PORT` chooses the shop's port.
 * `npm start -- --dev` builds it for development, in which the shell checks the contracts.
 */
import { existsSync, watch } from 'node:fs';
import { join } from 'node:path';
import { serveDemo } from './demo-server.mjs';
import { root } from './entries.mjs';

const { PORT = '4173' } = process.env;
const port = Number(PORT);
if (!/^\d+$/.test(PORT) || port > 65_534) {
  console.error(`[strux] PORT has to be a whole number up to 65534, but is "${PORT}".`);
  process.exit(1);
}

if (process.argv.includes('--dev')) process.env.NODE_ENV = 'development';

// The demo imports the built package, which is missing after `npm ci --ignore-scripts`.
if (!existsSync(join(root, 'dist'))) await import('./build.mjs');

const { url, invalidate } = await serveDemo({ shopPort: port, checkoutPort: port && port + 1 });
watch(join(root, 'demo'), { recursive: true }, invalidate);

console.log(`The shop is open at ${url}`);
console.log('Edit a file in demo/ and reload the page to see the change. Ctrl+C stops the server.');
