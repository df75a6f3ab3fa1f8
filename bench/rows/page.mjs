/** The rows that render. */
import { struxAndRelease } from './release.mjs';
import { atMost } from './targets.mjs';

const lit = {
  ...struxAndRelease('lit/strux.js'),
  floor: { label: 'Lit alone (the floor)', module: 'lit/floor.js' },
  signals: { label: '@lit-labs/signals', module: 'lit/signals.js' },
  watch: { label: '@lit-labs/signals with `watch()`', module: 'lit/signals-watch.js' },
  nanostores: { label: '@nanostores/lit', module: 'lit/nanostores.js' },
};

const react = {
  ...struxAndRelease('react/strux.js'),
  floor: { label: 'React alone (the floor)', module: 'react/floor.js' },
  redux: { label: 'react-redux', module: 'react/redux.js' },
  zustand: { label: 'zustand', module: 'react/zustand.js' },
  nanostores: { label: '@nanostores/react', module: 'react/nanostores.js' },
};

export const pageRows = [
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
];
