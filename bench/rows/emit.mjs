import { atMost } from './targets.mjs';

const CASES = [
  { label: '1 listener', settings: { senders: 1, listeners: 1 } },
  { label: '50 senders with 20 listeners each', settings: { senders: 50, listeners: 1000 } },
  { label: '1,000 listeners', settings: { senders: 1, listeners: 1000 } },
];

export const emitRow = {
  name: 'emit',
  title: 'One `emit`, until each of its listeners has heard it',
  workload: 'emit.js',
  contenders: {
    strux: { label: 'Strux', module: 'events/strux.js' },
    mitt: { label: 'mitt', module: 'events/mitt.js' },
  },
  cases: CASES,
  targets: CASES.map(({ label }, caseIndex) =>
    atMost(2, `mitt, ${label}`, ['mitt'], { caseIndex }),
  ),
};
