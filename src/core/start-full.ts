/**
 * Starts a full copy: finds or makes the page's runtime, and makes sure that the newest engine runs
 * behind it. Nothing else imports `engine/`, so a build without this module has no engine.
 */
import { createRuntime, takeOver } from './engine/index.js';
import type { Runtime } from './protocol/index.js';
import { attach, host, RUNTIME_KEY } from './runtime.js';
import { createError } from './util/errors.js';
import { ENGINE_REVISION, NEEDED_PROTOCOL, OFFERED_PROTOCOL, OLDEST_PROTOCOL } from './versions.js';

function isOlder({ protocol, revision }: Runtime): boolean {
  return protocol === OFFERED_PROTOCOL ? revision < ENGINE_REVISION : protocol < OFFERED_PROTOCOL;
}

const found = (host[RUNTIME_KEY] ??= createRuntime());
const { protocol, oldestProtocol } = found;
if (!(OLDEST_PROTOCOL <= protocol && oldestProtocol <= NEEDED_PROTOCOL)) {
  throw createError(
    `This copy works with protocol ${OLDEST_PROTOCOL} to ${NEEDED_PROTOCOL}, but got protocol ${protocol}, which serves ${oldestProtocol} and later. Upgrade the older copy.`,
  );
}
if (isOlder(found)) takeOver(found);
attach(found);
