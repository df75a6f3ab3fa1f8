import { atMost } from './targets.mjs';

const strux = { label: 'Strux', module: 'persist/strux.js' };
const zustand = { label: 'zustand', module: 'persist/zustand.js' };
const unsaved = { label: 'Strux without `persist`', module: 'persist/unsaved.js' };

const rowOf = (operation, title, lines, label, contenders, targets) => ({
  name: `persist-${operation}`,
  title,
  workload: 'persist.js',
  contenders,
  cases: [{ label, settings: { operation, lines } }],
  targets,
});

export const persistRows = [
  rowOf(
    'unsaved',
    'A change to a key that is not saved',
    100,
    'Per change, beside 5 kB that is saved',
    { strux, unsaved, zustand },
    [atMost(1.2, 'the same change without `persist`', ['unsaved'])],
  ),
  rowOf(
    'burst',
    'A burst of 1,000 changes to a saved key',
    100,
    'Per burst, beside 5 kB that does not change',
    { strux, zustand },
    [atMost(1, "zustand's `persist`", ['zustand'])],
  ),
  rowOf('load', 'Loading 1 MB', 20_000, 'Per load of 20,000 objects', { strux, zustand }, []),
];
