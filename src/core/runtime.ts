/**
 * Finds the page's runtime, or installs this copy's engine as it. Nothing else imports `engine/`:
 * in every copy but the first, those modules stay unused.
 */
import { commit } from './engine/commit.js';
import { current } from './engine/current.js';
import { emit, listeners } from './engine/listeners.js';
import { declare, join, leave, members, names } from './engine/members.js';
import { drain, queue } from './engine/queue.js';
import { rulesByOwner, rulesBySource } from './engine/rule-table.js';
import { store } from './engine/store.js';
import { PROTOCOL, type Runtime } from './protocol.js';

// Sandboxes such as qiankun give each app a global object of its own, but the real document.
const host = (globalThis.document ?? globalThis) as unknown as Record<symbol, Runtime | undefined>;

export const runtime: Runtime = (host[Symbol.for('strux')] ??= {
  protocol: PROTOCOL,
  oldestProtocol: PROTOCOL,
  store,
  current,
  commit,
  queue,
  drain,
  declare,
  rulesByOwner,
  rulesBySource,
  join,
  leave,
  members,
  names,
  listeners,
  emit,
  warned: new Set(),
});

if (!(runtime.oldestProtocol <= PROTOCOL && PROTOCOL <= runtime.protocol)) {
  throw new Error(
    `[strux] This copy needs protocol ${PROTOCOL}, but got protocol ${runtime.protocol}. Upgrade the older copy.`,
  );
}
