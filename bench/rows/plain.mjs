/** The rows that need no framework. */
import { RELEASE_LABEL, struxAndRelease } from './release.mjs';
import { atMost, growsAtMost } from './targets.mjs';

/** @lit-labs/signals is absent here because its effects exist only on elements. */
export const plain = {
  strux: { label: 'Strux', module: 'plain/strux.js' },
  nanostores: { label: 'nanostores', module: 'plain/nanostores.js' },
  zustand: { label: 'zustand', module: 'plain/zustand.js' },
  redux: { label: 'Redux', module: 'plain/redux.js' },
  preact: { label: '@preact/signals-core', module: 'plain/preact-signals.js' },
};

const withRelease = { ...struxAndRelease(plain.strux.module), ...plain };

const withSelect = {
  strux: plain.strux,
  select: { label: 'Strux with `select`', module: 'plain/strux-select.js' },
  ...withRelease,
};

const amongSources = [
  atMost(2, 'nanostores, with `select`', ['nanostores'], { subject: 'select', aim: 1 }),
  atMost(1, RELEASE_LABEL, ['release']),
];

export const plainRows = [
  {
    name: 'fan-out',
    title: '`publish` to 1,000 handlers of that key',
    workload: 'publish.js',
    contenders: withRelease,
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
    contenders: withSelect,
    cases: [{ label: 'Per publish', settings: { sources: 50, observers: 1000 } }],
    targets: [
      ...amongSources,
      atMost(0.1, 'zustand', ['zustand']),
      atMost(0.1, 'Redux', ['redux']),
    ],
  },
  {
    name: '500-sources',
    title: '500 sources and 10,000 observers, publishing to each source in turn',
    workload: 'publish.js',
    contenders: withSelect,
    cases: [{ label: 'Per publish', settings: { sources: 500, observers: 10_000 } }],
    targets: amongSources,
  },
  {
    name: 'join-leave',
    title: 'Joining, one change, and leaving',
    workload: 'join-leave.js',
    contenders: withRelease,
    cases: [
      { label: 'Per observer of 2,000', settings: { observers: 2000 }, divisor: 2000 },
      { label: 'Per observer of 20,000', settings: { observers: 20_000 }, divisor: 20_000 },
    ],
    targets: [
      growsAtMost(1.5, 'itself, per observer: 20,000 against 2,000'),
      atMost(0.5, `${RELEASE_LABEL}, 2,000 observers`, ['release'], { caseIndex: 0 }),
      atMost(0.5, `${RELEASE_LABEL}, 20,000 observers`, ['release'], { caseIndex: 1 }),
    ],
  },
];
