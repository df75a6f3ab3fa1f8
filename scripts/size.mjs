/** Checks each entry against its budget, and the figures in the docs against what is measured. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from './entries.mjs';

const all = (entry) => `export * from '${entry}';`;

const headline = {
  label: '`StruxElement` and `Component`',
  contents: `export { StruxElement } from 'strux'; export { Component } from 'strux/react-bridge';`,
  budget: 20_200,
};

/** What the headline is meant to come down to. The budgets only keep a row from growing unnoticed. */
const HEADLINE_GOAL = 9000;

const bundles = [
  headline,
  ...Object.entries({
    'strux/core': 14_800,
    strux: 19_900,
    'strux/react-bridge': 22_300,
    'strux/vue': 21_500,
    'strux/angular': 20_400,
    'strux/testing': 12_900,
    'strux/persist': 18_100,
    'strux/link': 22_700,
    'strux/devtools': 53_400,
  }).map(([entry, budget]) => ({ label: `\`${entry}\``, contents: all(entry), budget })),
];

async function measure(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: ['lit', 'react', 'vue', '@angular/core'],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

const read = (path) => readFileSync(join(root, path), 'utf8');
const toKilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const withCommas = (number) => number.toLocaleString('en');

const table = read('docs/performance.md').replace(/ +/g, ' ');
const failures = [];

for (const bundle of bundles) {
  const { label, budget } = bundle;
  const bytes = await measure(bundle.contents);
  console.log(`${label}: ${withCommas(bytes)} bytes of ${withCommas(budget)}`);

  if (bundle === headline && bytes > HEADLINE_GOAL) {
    console.log(
      `  That is ${withCommas(bytes - HEADLINE_GOAL)} over the goal of ${withCommas(HEADLINE_GOAL)}.`,
    );
  }

  if (bytes > budget) failures.push(`${label} is ${bytes - budget} bytes over its budget.`);
  const row = `| ${label} | ${toKilobytes(bytes)} | ${withCommas(budget)} bytes |`;
  if (!table.includes(row)) failures.push(`docs/performance.md lacks the row ${row}`);
  if (bundle === headline && !read('README.md').includes(`together are ${toKilobytes(bytes)}`)) {
    failures.push(`README.md has to say that the two "together are ${toKilobytes(bytes)}".`);
  }
}

for (const failure of failures) console.error(failure);
process.exitCode = failures.length ? 1 : 0;
