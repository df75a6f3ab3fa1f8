/** The rows that show whether cost follows the work: each runs at a size, and at a tenth of it. */
import { struxAndRelease } from './release.mjs';
import { growsAtMost } from './targets.mjs';

const WHOLE_JOB = growsAtMost(15, 'itself, on a tenth of the job');
const ONE_PUBLISH = growsAtMost(2, 'itself, among a tenth as many');

/** In milliseconds, for each page. A quadratic job takes seconds for one operation, or minutes. */
const BUDGET = { warmUp: 400, samples: 1200, run: 5000 };

function growthRow({ name, title, workload, size = 3000, settings, target = WHOLE_JOB, isNew }) {
  return {
    name,
    title,
    isGrowth: true,
    workload: `growth/${workload}`,
    contenders: isNew ? { strux: struxAndRelease().strux } : struxAndRelease(),
    budget: BUDGET,
    cases: [size / 10, size].map((n) => ({
      label: `n = ${n.toLocaleString('en-US')}`,
      settings: { ...settings, size: n },
    })),
    targets: [target],
  };
}

function wireJobs(name, title, each) {
  return [false, true].map((catchUp) => ({
    name: catchUp ? `${name}-catch-up` : name,
    title: `n \`wire\` calls${catchUp ? ' with `catchUp`' : ''}, ${title}, and taking them back`,
    workload: 'wire.js',
    settings: { each, catchUp },
  }));
}

const DIAGNOSED_PAGES = [
  ['series', '`Row/123`, and rules for `Item/123`'],
  ['prefix', 'one series under a long prefix, and rules for its next n'],
  ['ids', 'with random ids, and rules for n others'],
  ['typos', 'and a misspelt rule for each'],
  ['keys', 'as keys of one source, and rules for n others'],
  ['chain', 'each of which hears the one before'],
  ['table', 'each in a cycle with one table'],
];

const toolJobs = [
  ...DIAGNOSED_PAGES.map(([page, title]) => ({
    name: `diagnose-${page}`,
    title: `\`diagnose\` among n names, ${title}`,
    workload: 'diagnose.js',
    size: 1000,
    settings: { page },
  })),
  {
    name: 'mermaid',
    title: '`toMermaid` of n sources and observers',
    workload: 'mermaid.js',
    size: 1000,
  },
  ...[
    ['rows', 'n changes, each with its own observer'],
    ['list', 'n changes, for one wired observer and an absent one'],
    ['keys', 'one change of n watched keys'],
  ].map(([page, title]) => ({
    name: `trace-${page}`,
    title: `\`trace\` of ${title}`,
    workload: 'trace.js',
    size: 2000,
    settings: { page },
  })),
  {
    name: 'inspector',
    title: 'Opening the inspector on n sources and observers',
    workload: 'inspector.js',
    size: 1000,
  },
];

export const growthRows = [
  { name: 'names', title: 'n rows `publish` under their own names', workload: 'names.js' },
  {
    name: 'named-elements',
    title: 'n elements publish under their own `strux-name`',
    workload: 'named-elements.js',
  },
  { name: 'forget', title: 'Forgetting n names', workload: 'forget.js' },
  ...wireJobs('wire-sources', 'a new source each', 'source'),
  ...wireJobs('wire-keys', 'a new key each', 'key'),
  ...wireJobs('wire-rows', 'one for each live row', 'observer'),
  { name: 'catch-up', title: 'One observer catches up on n keys', workload: 'catch-up.js' },
  {
    name: 'links',
    title: 'Opening n links, their handshakes, and ending them',
    workload: 'links.js',
    size: 400,
  },
  {
    name: 'saved-names',
    title: 'Hearing another tab change each of n saved names',
    workload: 'saved-names.js',
    isNew: true,
    size: 1000,
  },
  {
    name: 'other-rules',
    title: 'One publish to an observer with rules for n other sources',
    workload: 'other-rules.js',
    size: 10_000,
    target: ONE_PUBLISH,
  },
  {
    name: 'other-names',
    title: 'One publish to a `useStruxValue` among n names',
    workload: 'other-names.js',
    target: ONE_PUBLISH,
  },
  {
    name: 'other-key',
    title: 'One publish of a key while n `useStruxValue`s watch another',
    workload: 'other-key.js',
    size: 5000,
    target: ONE_PUBLISH,
  },
  {
    name: 'vue-other-key',
    title: 'One mutation in Vue, published beside a key of n rows',
    workload: 'vue-other-key.js',
    isNew: true,
    size: 10_000,
    target: ONE_PUBLISH,
  },
  ...toolJobs,
].map(growthRow);
