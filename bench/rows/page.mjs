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

const reactStores = {
  redux: { label: 'react-redux', module: 'react/redux.js' },
  zustand: { label: 'zustand', module: 'react/zustand.js' },
  nanostores: { label: '@nanostores/react', module: 'react/nanostores.js' },
};

const react = {
  ...struxAndRelease('react/strux.js'),
  floor: { label: 'React alone (the floor)', module: 'react/floor.js' },
  ...reactStores,
};

const hooks = { ...struxAndRelease('react/strux-hooks.js'), ...reactStores };

export const pageRows = [
  {
    name: 'lit',
    title: "One element's change shown by 1,000 Lit elements of 20 classes",
    workload: 'render.js',
    contenders: lit,
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [
      atMost(1.9, 'the floor', ['floor'], { aim: 1.5 }),
      atMost(1, '@lit-labs/signals', ['signals']),
      atMost(1, '@lit-labs/signals with `watch()`', ['watch']),
    ],
  },
  {
    name: 'lit-no-keys',
    title: "One element's change shown by 1,000 Lit elements with `struxKeys = []`",
    workload: 'render.js',
    contenders: { strux: { label: 'Strux', module: 'lit/strux-no-keys.js' }, floor: lit.floor },
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [atMost(1.3, 'the floor', ['floor'], { aim: 1.1 })],
  },
  {
    name: 'react',
    title: "One component's change shown by 1,000 React components of 20 kinds",
    workload: 'render.js',
    contenders: react,
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [
      atMost(1.65, 'the floor', ['floor'], { aim: 1.3 }),
      atMost(1, 'react-redux', ['redux']),
    ],
  },
  {
    name: 'hooks',
    title: 'One `publish` shown by 1,000 `useStruxValue`s in 20 function components',
    workload: 'render.js',
    contenders: hooks,
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [atMost(1.5, 'zustand', ['zustand'], { aim: 1.1 })],
  },
];
