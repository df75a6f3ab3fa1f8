import { atMost } from './targets.mjs';

const port = {
  strux: { label: 'Strux', module: 'port/strux.js' },
  bare: { label: 'bare `postMessage`', module: 'port/bare.js' },
};

export const linkRow = {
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
    atMost(1.5, 'bare `postMessage`, a number', ['bare'], { caseIndex: 0 }),
    atMost(1.5, 'bare `postMessage`, a number and a list', ['bare'], { caseIndex: 1 }),
  ],
};
