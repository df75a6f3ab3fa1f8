/** The rows in which rules set the observers' state. A handler that does the same is beside them. */
import { atMost } from './targets.mjs';

const contendersFor = (framework, folder) => ({
  strux: { label: 'Strux', module: `${folder}/strux-into.js` },
  handler: { label: 'Strux with a handler', module: `${folder}/strux.js` },
  floor: { label: `${framework} alone (the floor)`, module: `${folder}/floor.js` },
});

const cases = [{ label: 'Per change', settings: { observers: 1000 } }];

export const intoRows = [
  {
    name: 'lit-into',
    title: "One element's change set by `into` on 1,000 Lit elements of 20 classes",
    workload: 'render.js',
    contenders: contendersFor('Lit', 'lit'),
    cases,
    targets: [atMost(1.9, 'the floor', ['floor'], { aim: 1.5 })],
  },
  {
    name: 'react-into',
    title: "One component's change set by `into` on 1,000 React components of 20 classes",
    workload: 'render.js',
    contenders: contendersFor('React', 'react'),
    cases,
    targets: [atMost(1.65, 'the floor', ['floor'], { aim: 1.3 })],
  },
];
