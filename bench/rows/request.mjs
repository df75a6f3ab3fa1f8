import { atMost } from './targets.mjs';

export const requestRow = {
  name: 'request',
  title: 'Requests over a `MessagePort` to a worker',
  workload: 'request.js',
  worker: 'request-worker.js',
  contenders: {
    strux: { label: 'Strux', module: 'request/strux.js' },
    comlink: { label: 'Comlink', module: 'request/comlink.js' },
  },
  showsRate: true,
  cases: [
    { label: 'Per request, one after the other', settings: { atOnce: 1 } },
    { label: 'Per request, 100 at once', settings: { atOnce: 100 } },
  ],
  targets: [
    atMost(1, 'Comlink, one after the other', ['comlink'], { caseIndex: 0 }),
    atMost(1, 'Comlink, 100 at once', ['comlink'], { caseIndex: 1 }),
  ],
};
