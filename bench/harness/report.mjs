/** Turns measurements into sections of Markdown. */
import { readFileSync } from 'node:fs';
import {
  availableParallelism,
  cpus,
  loadavg,
  machine as architecture,
  totalmem,
  type,
} from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/entries.mjs';

const PROFILE_LENGTH = 20;
const FEW_SAMPLES = 8;

const rounded = (number) => number.toLocaleString('en-US', { maximumSignificantDigits: 3 });
const whole = (number) => number.toLocaleString('en-US', { maximumFractionDigits: 0 });

function table(head, body) {
  return [head, head.map(() => '---'), ...body]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

const section = (title, ...blocks) => [`### ${title}`, ...blocks].join('\n\n');

function unitFor(milliseconds) {
  if (milliseconds >= 1) return { unit: 'ms', scale: 1 };
  return milliseconds >= 1e-3 ? { unit: 'µs', scale: 1e3 } : { unit: 'ns', scale: 1e6 };
}

function duration({ time, median }) {
  const { unit, scale } = unitFor(time);
  const aside = median === undefined ? '' : ` (${rounded(median * scale)})`;
  return `${rounded(time * scale)} ${unit}${aside}`;
}

function versions(folder, names) {
  return names.map((name) => `${name} ${manifest(folder, 'node_modules', name).version}`);
}

function manifest(...folder) {
  return JSON.parse(readFileSync(join(root, ...folder, 'package.json'), 'utf8'));
}

export function machine(chromiumVersion, samples) {
  const packages = [
    `strux ${manifest().version}`,
    ...versions('', ['lit', 'react', 'vue', 'redux']),
    ...versions('bench', Object.keys(manifest('bench').devDependencies)),
  ];
  return section(
    'Machine',
    `${cpus()[0]?.model ?? 'Unknown processor'}, ${availableParallelism()} cores, ` +
      `${whole(totalmem() / 2 ** 30)} GiB, ${type()} ${architecture()}, ` +
      `load average ${loadavg()[0].toFixed(1)} at the start. Headless Chromium ${chromiumVersion}.`,
    `${packages.join(', ')}.`,
    `Contenders take turns for ${samples} short samples, each in a page of its own. A time is the ` +
      'mean of the fastest quarter. The median is in brackets: the further off, the noisier the run.',
  );
}

export function times(row, cases) {
  const head = row.cases.flatMap(({ label }) => [
    label,
    ...(row.showsRate ? ['Per second'] : []),
    'Strux ÷ this',
  ]);
  const body = Object.entries(row.contenders).map(([id, { label }]) => [
    label,
    ...cases.flatMap((result) => [
      duration(result[id]),
      ...(row.showsRate ? [rounded(1000 / result[id].time)] : []),
      id === 'strux' || !result.strux ? '' : rounded(result.strux.time / result[id].time),
    ]),
  ]);
  return section(`${row.title} (\`${row.name}\`)`, table(['Contender', ...head], body));
}

/** A ratio with a time that was given up is no number. */
const factor = (ratio) => (ratio > 0 && ratio < Infinity ? rounded(ratio) : 'unknown');

function growthCell({ time, samples }) {
  if (time === Infinity) return 'given up';
  return duration({ time }) + (samples < FEW_SAMPLES ? '†' : '');
}

export function growth(results) {
  const { budget } = results[0].row;
  // 2.0.0 cannot run a job for what is newer than it.
  const contenders = Object.assign({}, ...results.map(({ row }) => row.contenders));
  const head = Object.values(contenders).flatMap(({ label }) => [
    `${label}, n ÷ 10`,
    'n',
    'Growth',
  ]);
  const body = results.map(({ row, cases: [few, many] }) => [
    `${row.title} (\`${row.name}\`)`,
    whole(row.cases[1].settings.size),
    ...Object.keys(contenders).flatMap((id) =>
      id in row.contenders
        ? [growthCell(few[id]), growthCell(many[id]), factor(many[id].time / few[id].time)]
        : ['', '', ''],
    ),
  ]);
  return section(
    'Growth (`growth`)',
    table(['Job', 'n', ...head], body),
    `A page's samples end after ${budget.samples / 1000} s, and † marks fewer than ${FEW_SAMPLES}. ` +
      `A job is given up if it takes over ${budget.run / 1000} s, with its set-up.`,
  );
}

export function comparison(release, results) {
  const body = results.flatMap(({ row, cases }) =>
    row.pairs.flatMap(([id, releasedId]) =>
      cases.map((result, index) => [
        `\`${row.name}\``,
        row.contenders[id].label,
        row.cases[index].label,
        growthCell(result[id]),
        growthCell(result[releasedId]),
        factor(result[id].time / result[releasedId].time),
      ]),
    ),
  );
  const head = ['Row', 'Contender', 'Case', 'Working tree', release, `Working tree ÷ ${release}`];
  return section(`Against ${release}`, table(head, body));
}

export function targets(results) {
  const body = results.flatMap(({ row, cases }) => {
    const figures = cases.map((result) =>
      Object.fromEntries(Object.entries(result).map(([id, { time }]) => [id, time])),
    );
    return row.targets.map(({ against, limit, aim = '', ratio }) => [
      `\`${row.name}\``,
      against,
      factor(ratio(figures)),
      limit,
      aim,
      ratio(figures) > 0 && ratio(figures) <= limit ? 'met' : '**missed**',
    ]);
  });
  return section(
    'Targets',
    table(['Row', 'Strux against', 'Ratio', 'At most', 'Aim', 'Verdict'], body),
  );
}

export function memory({ observers, perObserver, limit, growths, tools }) {
  return section(
    'Memory (`memory`)',
    table(
      ['Contender', `Bytes per observer, of ${whole(observers)}`],
      perObserver.map(({ label, bytes }) => [label, whole(bytes)]),
    ),
    table(
      ['Heap growth after', 'Strux', `Verdict (under ${whole(limit)} bytes)`, 'A deliberate leak'],
      growths.map(({ label, bytes, isFlat, controlBytes }) => [
        label,
        `${whole(bytes)} bytes`,
        isFlat ? 'flat' : '**grows**',
        `${whole(controlBytes)} bytes`,
      ]),
    ),
    table(
      [
        `Held after ${whole(tools.size)} changes in one burst, among as many names and observers`,
        'Strux',
        `Verdict (under ${whole(tools.limit / 1e6)} MB)`,
      ],
      tools.held.map(({ label, bytes, isWithin }) => [
        label,
        `${rounded(bytes / 1e6)} MB`,
        isWithin ? 'met' : '**missed**',
      ]),
    ),
  );
}

export function profile(row, profiles) {
  return section(
    `Profile of \`${row.name}\``,
    ...profiles.flatMap(({ label, mean, functions }) => [
      `${label}: ${duration({ time: mean })} on average, with the profiler on.`,
      table(
        ['Self time', 'Function', 'Where (the line is approximate)'],
        functions
          .slice(0, PROFILE_LENGTH)
          .map(({ share, name, place }) => [`${(share * 100).toFixed(1)}%`, name, place]),
      ),
    ]),
  );
}
