/** Starts a guest, which has no engine and uses the page's. The guest build loads this in place of `start-full.ts`. */
import { attach, host, RUNTIME_KEY } from './runtime.js';
import { createError } from './util/errors.js';
import { NEEDED_PROTOCOL } from './versions.js';

const found = host[RUNTIME_KEY];
if (!found) {
  throw createError(
    'This guest found no engine. Import "strux/core" in the shell first, and build the shell without "strux-guest".',
  );
}
const { protocol, oldestProtocol } = found;
if (!(oldestProtocol <= NEEDED_PROTOCOL && NEEDED_PROTOCOL <= protocol)) {
  throw createError(
    `This guest needs protocol ${NEEDED_PROTOCOL}, but the engine serves ${oldestProtocol} to ${protocol}. Upgrade the older copy of Strux, or build without the "strux-guest" condition.`,
  );
}
attach(found);
