/** The protocol numbers of the built working tree, from whichever module declares them. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../../scripts/entries.mjs';

const folder = join(root, 'dist/src');
const found = readdirSync(folder, { recursive: true })
  .filter((path) => path.endsWith('.js'))
  .map((path) => join(folder, path))
  .filter((file) => /\bOFFERED_PROTOCOL = /.test(readFileSync(file, 'utf8')));
assert.equal(found.length, 1, `Exactly one module in ${folder} has to declare OFFERED_PROTOCOL.`);

export const [versionsFile] = found;

export const versions = await import(pathToFileURL(versionsFile).href);
