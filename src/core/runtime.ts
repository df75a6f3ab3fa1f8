/**
 * Finds the page's runtime, and makes sure that the newest engine runs behind it. Nothing else
 * imports `engine/`: in a copy that finds an engine as new as its own, those modules stay unused.
 */
import { createRuntime, takeOver } from './engine/index.js';
import type { Runtime } from './protocol/index.js';
import { createError } from './util/errors.js';
import { ENGINE_REVISION, NEEDED_PROTOCOL, OFFERED_PROTOCOL, OLDEST_PROTOCOL } from './versions.js';

function isOlder({ protocol, revision }: Runtime): boolean {
  return protocol === OFFERED_PROTOCOL ? revision < ENGINE_REVISION : protocol < OFFERED_PROTOCOL;
}

function findRuntime(): Runtime {
  // Sandboxes such as qiankun give each app a global object of its own, but the real document.
  const host = (globalThis.document ?? globalThis) as unknown as Record<symbol, Runtime>;
  const found = (host[Symbol.for('strux')] ??= createRuntime());
  const { protocol, oldestProtocol } = found;
  if (!(OLDEST_PROTOCOL <= protocol && oldestProtocol <= NEEDED_PROTOCOL)) {
    throw createError(
      `This copy works with protocol ${OLDEST_PROTOCOL} to ${NEEDED_PROTOCOL}, but got protocol ${protocol}, which serves ${oldestProtocol} and later. Upgrade the older copy.`,
    );
  }
  if (isOlder(found)) takeOver(found);
  return found;
}

export const runtime: Runtime = findRuntime();
