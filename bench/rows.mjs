/**
 * What is timed, and what Strux has to reach. A row runs a module of workloads/ once for each case
 * and contender; a contender is a module of contenders/. A target's `ratio` gets the times of
 * each case, by contender.
 */

/** @lit-labs/signals is absent here because its effects exist only on elements. */
export const plain = {
  strux: { label: 'Strux', module: 'plain/strux.js' },
  nanostores: { label: 'nanostores', module: 'plain/nanostores.js' },
  zustand: { label: 'zustand', module: 'plain/zustand.js' },
  redux: { label: 'Redux', module: 'plain/redux.js' },
  preact: { label: '@preact/signals-core', module: 'plain/preact-signals.js' },
};

const lit = {
  strux: { label: 'Strux', module: 'lit/strux.js' },
  floor: { label: 'Lit alone (the floor)', module: 'lit/floor.js' },
  signals: { label: '@lit-labs/signals', module: 'lit/signals.js' },
  watch: { label: '@lit-labs/signals with `watch()`', module: 'lit/signals-watch.js' },
  nanostores: { label: '@nanostores/lit', module: 'lit/nanostores.js' },
};

const react = {
  strux: { label: 'Strux', module: 'react/strux.js' },
  floor: { label: 'React alone (the floor)', module: 'react/floor.js' },
  redux: { label: 'react-redux', module: 'react/redux.js' },
  zustand: { label: 'zustand', module: 'react/zustand.js' },
  nanostores: { label: '@nanostores/react', module: 'react/nanostores.js' },
};

const port = {
  strux: { label: 'Strux', module: 'port/strux.js' },
  bare: { label: 'bare `postMessage`', module: 'port/bare.js' },
};

/** Strux's time is at most `limit` times that of the fastest of `rivals`. */
function atMost(limit, against, rivals, caseIndex = 0) {
  const ratio = (times) =>
    times[caseIndex].strux / Math.min(...rivals.map((rival) => times[caseIndex][rival]));
  return { limit, against, ratio };
}

export const rows = [
  {
    name: 'fan-out',
    title: '`publish` to 1,000 handlers of that key',
    workload: 'publish.js',
    contenders: plain,
    cases: [{ label: 'Per publish', settings: { sources: 1, observers: 1000 } }],
    targets: [atMost(1, 'nanostores', ['nanostores'])],
  },
  {
    name: 'unwatched',
    title: '`publish` of a key that nobody watches, while 1,000 watch another',
    workload: 'publish.js',
    contenders: plain,
    cases: [{ label: 'Per publish', settings: { sources: 1, observers: 1000, unwatched: true } }],
    targets: [
      atMost(0.1, 'the best of nanostores, zustand, Redux', ['nanostores', 'zustand', 'redux']),
    ],
  },
  {
    name: '50-sources',
    title: '50 sources and 1,000 observers, publishing to each source in turn',
    workload: 'publish.js',
    contenders: plain,
    cases: [{ label: 'Per publish', settings: { sources: 50, observers: 1000 } }],
    targets: [
      atMost(2, 'nanostores', ['nanostores']),
      atMost(0.1, 'zustand', ['zustand']),
      atMost(0.1, 'Redux', ['redux']),
    ],
  },
  {
    name: '500-sources',
    title: '500 sources and 10,000 observers, publishing to each source in turn',
    workload: 'publish.js',
    contenders: plain,
    cases: [{ label: 'Per publish', settings: { sources: 500, observers: 10_000 } }],
    targets: [atMost(2, 'nanostores', ['nanostores'])],
  },
  {
    name: 'lit',
    title: "One element's change shown by 1,000 Lit elements",
    workload: 'render.js',
    contenders: lit,
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [
      atMost(1.5, 'the floor', ['floor']),
      atMost(1, '@lit-labs/signals', ['signals']),
      atMost(1, '@lit-labs/signals with `watch()`', ['watch']),
    ],
  },
  {
    name: 'react',
    title: "One component's change shown by 1,000 React components",
    workload: 'render.js',
    contenders: react,
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [atMost(1.5, 'the floor', ['floor']), atMost(1, 'react-redux', ['redux'])],
  },
  {
    name: 'join-leave',
    title: 'Joining, one change, and leaving',
    workload: 'join-leave.js',
    contenders: plain,
    cases: [
      { label: 'Per observer of 2,000', settings: { observers: 2000 }, divisor: 2000 },
      { label: 'Per observer of 20,000', settings: { observers: 20_000 }, divisor: 20_000 },
    ],
    targets: [
      {
        limit: 1.5,
        against: 'itself, per observer: 20,000 against 2,000',
        ratio: ([few, many]) => many.strux / few.strux,
      },
    ],
  },
  {
    name: 'link',
    title: 'Changes over a `MessagePort` to a worker',
    workload: 'port.js',
    worker: 'port-worker.js',
    contenders: port,
    showsRate: true,
    cases: [
      { label: 'Per change of a number', settings: { items: 0 } },
      { label: 'Per change of a number and a list of 10 objects', settings: { items: 10 } },
    ],
    targets: [
      atMost(1.5, 'bare `postMessage`, a number', ['bare'], 0),
      atMost(1.5, 'bare `postMessage`, a number and a list', ['bare'], 1),
    ],
  },
];
