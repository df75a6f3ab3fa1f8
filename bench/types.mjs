/** Times the compiler on a checked wiring of 100 observers and 500 rules. Build first: `node bench/types.mjs`. */
import { compile } from '../test/support/compile.js';

const TEAMS = 100;
const lines = (write) => Array.from({ length: TEAMS }, (_, team) => write(team)).join('\n');
const other = (team, step) => (team + step) % TEAMS;

// Each team has a type of its own, so that the compiler cannot reuse its work on another rule.
const program = `
  import { wire } from 'strux/core';
  ${lines((n) => `interface Item${n} { id${n}: string }`)}
  declare global {
    interface StruxStateMap {
      ${lines((n) => `Team${n}: { count: number; items: Item${n}[]; picked: Item${n} | null };`)}
    }
    interface StruxEventMap {
      ${lines((n) => `Team${n}: { viewed: Item${n}; add: (item: Item${n}) => number };`)}
    }
    interface StruxInputMap {
      ${lines(
        (n) => `Team${n}: {
          total: number; label: string; isOpen: boolean; close: () => void;
          show: (item: Item${other(n, 3)}) => void; add: (item: Item${other(n, 5)}) => number;
        };`,
      )}
    }
  }
  wire({
    ${lines(
      (n) => `Team${n}: {
        Team${other(n, 1)}: { count: { into: 'total' } },
        Team${other(n, 2)}: { items: { into: 'label', map: (items) => items.join() } },
        Team${other(n, 3)}: { picked: { call: 'show', when: (item) => item !== null } },
        Team${other(n, 4)}: { viewed: [{ into: 'isOpen', map: () => true }, { call: 'close' }] },
        Team${other(n, 5)}: { add: { answer: 'add' } },
      },`,
    )}
  });`;

const start = performance.now();
const errors = compile({ 'wiring.ts': program });
if (errors) throw new Error(errors);
console.log(
  `${TEAMS} observers and ${TEAMS * 5} rules: ${Math.round(performance.now() - start)} ms`,
);
