/** What `checkContracts` adds to a change. */
import { atMost, growsAtMost } from './targets.mjs';

const WITHOUT = 'Strux without contracts';
const checked = { label: 'Strux with a contract', module: 'contracts/checked.js' };
const unchecked = { label: WITHOUT, module: 'contracts/unchecked.js' };

const checkedCart = { groups: 10, lines: 50, schema: 'deep' };
const frozenCart = { groups: 100, schema: 'shallow', observers: 1 };

/** The time that the contract adds in one case. */
const added = ({ strux, unchecked }) => strux - unchecked;

export const contractRows = [
  {
    name: 'contract-other-name',
    title: '`publish` of a name that has no contract, while another name has one',
    workload: 'publish.js',
    contenders: {
      strux: { ...checked, module: 'contracts/other-name.js' },
      unchecked: { label: WITHOUT, module: 'plain/strux.js' },
    },
    cases: [{ label: 'Per publish, to 1 handler', settings: { sources: 1, observers: 1 } }],
    targets: [atMost(1.2, 'the same change without contracts', ['unchecked'])],
  },
  {
    name: 'contract-checked',
    title: '`publish` of 500 objects that a valibot schema checks',
    workload: 'contract.js',
    contenders: { strux: checked, unchecked },
    cases: [
      { label: '1 observer', settings: { ...checkedCart, observers: 1 } },
      { label: '1,000 observers', settings: { ...checkedCart, observers: 1000 } },
    ],
    targets: [
      {
        limit: 1.5,
        aim: 1,
        against: 'itself, in what the contract adds: 1,000 observers against 1',
        ratio: ([one, many]) => added(many) / added(one),
        needs: ['strux', 'unchecked'],
      },
    ],
  },
  {
    name: 'contract-freeze',
    title: '`publish` of 100 lists with `freeze`, in which one object of one list is new',
    workload: 'contract.js',
    contenders: {
      strux: { label: 'Strux with `freeze`', module: 'contracts/frozen.js' },
      checked,
    },
    cases: [
      { label: 'Among 1,000 objects', settings: { ...frozenCart, lines: 10 } },
      { label: 'Among 10,000 objects', settings: { ...frozenCart, lines: 100 } },
    ],
    // The two new arrays have 110 and 200 items. Walking the whole value would take ten times as long.
    targets: [growsAtMost(3, 'itself, on a tenth of the objects')],
  },
];
