/**
 * What is timed. A row runs a module of workloads/ once for each case and contender; a contender is
 * a module of contenders/, unless the workload calls Strux itself.
 */
import { contractRows } from './contracts.mjs';
import { callRow, emitRow } from './emit.mjs';
import { growthRows } from './growth.mjs';
import { intoRows } from './into.mjs';
import { linkRow } from './link.mjs';
import { mountRow } from './mount.mjs';
import { pageRows } from './page.mjs';
import { persistRows } from './persist.mjs';
import { plainRows } from './plain.mjs';
import { requestRow } from './request.mjs';
import { vueRows } from './vue.mjs';

export const rows = [
  ...plainRows,
  emitRow,
  callRow,
  ...pageRows,
  ...intoRows,
  ...vueRows,
  mountRow,
  linkRow,
  requestRow,
  ...persistRows,
  ...contractRows,
  ...growthRows,
];
