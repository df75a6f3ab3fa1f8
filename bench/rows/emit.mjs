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
  targets: [atMost(3.5, 'mitt, 1 listener', ['mitt'], { aim: 2 })],
};

export const callRow = {
  name: 'call',
  title: 'One `emit`, until it has called a method on each of 1,000 observers',
  workload: 'emit.js',
  contenders: {
    strux: { label: 'Strux', module: 'events/strux-methods.js' },
    handler: { label: 'Strux with handlers', module: 'events/strux.js' },
  },
  cases: [{ label: 'Per event', settings: { senders: 1, listeners: 1000 } }],
  targets: [atMost(2, 'the same event to 1,000 handlers', ['handler'], { aim: 1 })],
};
