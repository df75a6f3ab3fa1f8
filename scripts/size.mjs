/**
 * Checks that the docs state the sizes that are measured. A row over its limit passes only if the
 * table gives its size to the byte, so that it cannot grow unnoticed. `--write` updates the figures.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { root } from './entries.mjs';
import { measureRows } from './size-rows.mjs';

const { write } = parseArgs({ options: { write: { type: 'boolean' } } }).values;

const toKilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const toBytes = (bytes) => `${bytes.toLocaleString('en')} bytes`;
const inFiles = (count) => (count ? ` in ${count} files` : '');

function missesOf({ bytes, limit, files }) {
  const misses = [];
  if (bytes > limit) misses.push(toBytes(bytes - limit));
  if (files && files.count > files.limit) misses.push(`${files.count - files.limit} files`);
  return misses.join(' and ');
}

function toTableRow(row) {
  const { label, bytes, limit, files } = row;
  const misses = missesOf(row);
  const size = (misses ? toBytes(bytes) : toKilobytes(bytes)) + inFiles(files?.count);
  const verdict = misses ? `**No**, ${misses} over` : 'Yes';
  return `| ${label} | ${size} | ${toBytes(limit)}${inFiles(files?.limit)} | ${verdict} |`;
}

/** Makes sure that the part of a page which `pattern` matches reads `expected`. */
function keepTrue(path, pattern, expected) {
  const page = readFileSync(join(root, path), 'utf8');
  const stated = page.match(pattern)?.[0];
  if (stated === expected) return;
  if (stated && write) {
    writeFileSync(join(root, path), page.replace(pattern, expected));
    return;
  }
  const advice = stated ? 'If the change is meant, run "npm run size -- --write".' : 'Add it.';
  console.error(`\n${path} has to say:\n${expected.trim()}\n${advice}`);
  process.exitCode = 1;
}

const rows = await measureRows();

for (const row of rows) {
  const { label, bytes, limit, files } = row;
  const misses = missesOf(row);
  const figures = `${toBytes(bytes)}${inFiles(files?.count)}, of ${toBytes(limit)}`;
  console.log(`${label}: ${figures}${misses && `. OVER by ${misses}`}`);
}

const table = ['| Bundle | Size | Limit | Within it |', '|-|-|-|-|', ...rows.map(toTableRow)];
keepTrue(
  'docs/performance.md',
  /(?<=^## Size\n\n)(\|.*\n)+/m,
  await format(table.join('\n'), { parser: 'markdown' }),
);

for (const { inReadme, bytes } of rows.filter((row) => row.inReadme)) {
  keepTrue('README.md', new RegExp(`${inReadme} [\\d.]+ kB`), `${inReadme} ${toKilobytes(bytes)}`);
}
