/** Measures the built package beside its peers, and prints Markdown. */
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { VERSIONS } from '../scripts/release.mjs';
import { openBrowser } from './harness/browser.mjs';
import { measureMemory } from './harness/memory.mjs';
import { profileRow } from './harness/profile.mjs';
import * as report from './harness/report.mjs';
import { timeRow } from './harness/timing.mjs';
import { rows } from './rows/index.mjs';
import { narrow } from './rows/narrow.mjs';
import { against } from './rows/release.mjs';

const SAMPLES = 40;
const QUICK_SAMPLES = 12;

const names = [...rows.map((row) => row.name), 'growth', 'memory'];
const ids = [...new Set(rows.flatMap((row) => Object.keys(row.contenders)))];

const USAGE = `Usage: node bench/run.mjs [--quick] [--profile] [--only contender,...] [--against version] [row ...]

Rows: ${names.join(', ')}.
The default is all of them, and "growth" stands for each row of the growth table.
  --quick    Take ${QUICK_SAMPLES} samples of each contender instead of ${SAMPLES}.
  --profile  Print the functions in which Strux spends a timed row, from an unminified build.
  --only     Run, or profile, only these contenders: ${ids.join(', ')}.
  --against  Time each of Strux's contenders beside itself in a release, and no peer: ${VERSIONS.join(', ')}.

It measures dist/, so run "npm run build" after changing the library.`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const flag = { type: 'boolean' };
  const text = { type: 'string' };
  try {
    return parseArgs({
      allowPositionals: true,
      options: { quick: flag, profile: flag, only: text, against: text, help: flag },
    });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values: options, positionals } = readArguments();
if (options.help) {
  console.log(USAGE);
  process.exit(0);
}
const unknown = positionals.find((name) => !names.includes(name));
if (unknown !== undefined) refuse(`There is no row "${unknown}".`);
const only = options.only?.split(',') ?? (options.profile ? ['strux'] : ids);
const stranger = only.find((id) => !ids.includes(id));
if (stranger !== undefined) refuse(`There is no contender "${stranger}".`);
if (options.profile && positionals.includes('memory')) refuse('Only timed rows have a profile.');
const release = options.against;
if (release !== undefined && !VERSIONS.includes(release))
  refuse(`There is no release "${release}".`);
if (release && positionals.includes('memory')) refuse('Only timed rows run against a release.');
if (!['../dist', 'node_modules'].every((folder) => existsSync(new URL(folder, import.meta.url)))) {
  refuse('The package or its peers are missing. "npm run bench" builds and installs them.');
}

const isChosen = (name) => positionals.length === 0 || positionals.includes(name);
const chosen = rows
  .filter((row) => isChosen(row.name) || (row.isGrowth && isChosen('growth')))
  .map((row) => narrow(row, only))
  .map((row) => (release ? against(row, release) : row))
  .filter((row) => Object.keys(row.contenders).length > 0);
const hasMemory = !release && isChosen('memory') && only.includes('strux');
if (chosen.length === 0 && !hasMemory)
  refuse('The chosen rows have nothing to run for these contenders.');
const print = (section) => console.log(`${section}\n`);

const samples = options.quick ? QUICK_SAMPLES : SAMPLES;

/** A row that fails, as one does that needs what the release lacks, does not end the others. */
async function compare(browser) {
  const results = [];
  for (const row of chosen) {
    try {
      results.push({ row, cases: await timeRow(browser, row, samples) });
    } catch (error) {
      console.error(`The row "${row.name}" did not run. ${error.message}\n`);
      process.exitCode = 1;
    }
  }
  return report.comparison(release, results);
}

const browser = await openBrowser();
try {
  if (options.profile) {
    for (const row of chosen) print(report.profile(row, await profileRow(browser, row)));
  } else if (release) {
    print(report.machine(browser.version, samples));
    print(await compare(browser));
  } else {
    print(report.machine(browser.version, samples));
    const results = [];
    for (const row of chosen) {
      const cases = await timeRow(browser, row, samples);
      results.push({ row, cases });
      if (!row.isGrowth) print(report.times(row, cases));
    }
    const growths = results.filter(({ row }) => row.isGrowth);
    if (growths.length > 0) print(report.growth(growths));
    if (chosen.some((row) => row.targets.length > 0)) print(report.targets(results));
    if (hasMemory) {
      const memory = await measureMemory(browser, only);
      print(report.memory(memory));
      // Unlike a time, this does not depend on how busy the machine is.
      if (!memory.growths.every(({ isFlat }) => isFlat)) throw new Error('The heap is not flat.');
      if (!memory.tools.held.every(({ isWithin }) => isWithin))
        throw new Error('A tool holds too much.');
    }
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await browser.close();
}
