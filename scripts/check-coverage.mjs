/** The runner's thresholds pass on an empty report, so this checks that it lists every source. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { root } from './entries.mjs';

/** The integration suite has a report of its own for `src/angular`, and passes `angular`. */
const isAngular = process.argv[2] === 'angular';
const report = join(root, 'coverage', isAngular ? 'angular' : '', 'coverage-summary.json');
const summary = JSON.parse(readFileSync(report, 'utf8'));

function hasCode(file) {
  const { code } = transformSync(readFileSync(file, 'utf8'), { loader: 'ts', minify: true });
  return code.trim() !== '';
}

const missing = ['src', 'react-bridge']
  .flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(root, folder, file)),
  )
  .filter((file) => file.startsWith(join(root, 'src/angular')) === isAngular)
  .filter((file) => file.endsWith('.ts') && hasCode(file) && !summary[file]?.lines.total);

if (missing.length) throw new Error(`The coverage report lacks:\n${missing.join('\n')}`);

const { lines, branches } = summary.total;
console.log(`Coverage: ${lines.pct}% of lines, ${branches.pct}% of branches`);
