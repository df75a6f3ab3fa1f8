/** The searches behind `diagnose` take short cuts, so they are held to the long way round. */
import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { closestAmong } from '../../../src/devtools/diagnose/closest.ts';
import { findCycles } from '../../../src/devtools/diagnose/cycles.ts';

function editDistance(first, second) {
  const table = Array.from({ length: first.length + 1 }, (_, row) => [row]);
  table[0] = Array.from({ length: second.length + 1 }, (_, column) => column);
  for (let row = 1; row <= first.length; row++) {
    for (let column = 1; column <= second.length; column++) {
      const isSwap = first[row - 1] === second[column - 2] && first[row - 2] === second[column - 1];
      table[row][column] = Math.min(
        table[row - 1][column] + 1,
        table[row][column - 1] + 1,
        table[row - 1][column - 1] + Number(first[row - 1] !== second[column - 1]),
        isSwap ? table[row - 2][column - 2] + 1 : Infinity,
      );
    }
  }
  return table[first.length][second.length];
}

function distance(name, candidate) {
  const [wanted, offered] = [name.toLowerCase(), candidate.toLowerCase()];
  if ([offered, offered.split('/').at(-1)].includes(wanted)) return 0;
  if (wanted.split('/').at(-1) === offered) return 0;
  if (wanted.replace(/\d+/g, '0') === offered.replace(/\d+/g, '0')) return Infinity;
  return editDistance(wanted, offered);
}

it('suggests the name that a comparison with each candidate would', () => {
  const names = (characters) =>
    fc.array(fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength: 9 }), {
      maxLength: 40,
      size: 'max',
    });
  const pages = fc
    .constantFrom('ab', 'abc', 'a12', 'aAb/1')
    .chain((characters) => fc.tuple(names(characters), names(characters)));
  const property = fc.property(pages, ([candidates, wanted]) => {
    const closest = closestAmong(candidates);
    for (const name of wanted) {
      const distances = candidates.map((candidate) => distance(name, candidate));
      const least = Math.min(...distances, 2, Math.floor(name.length / 3));
      expect(closest(name), name).to.equal(candidates[distances.indexOf(least)]);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

describe('the search for cycles', () => {
  it('shows each name that is on one, by the shortest way round', () => {
    const all = 'ABCDEFGH'.split('');
    const name = fc.constantFrom(...all);
    const wirings = fc.array(fc.record({ source: name, observer: name }), {
      maxLength: 16,
      size: 'max',
    });
    const property = fc.property(wirings, (rules) => {
      const after = (names) =>
        rules.filter(({ source }) => names.includes(source)).map(({ observer }) => observer);
      function stepsRound(start) {
        for (let steps = 1, names = after([start]); steps <= 8; steps++, names = after(names)) {
          if (names.includes(start)) return steps;
        }
        return undefined;
      }
      const cycles = findCycles(rules);
      expect([...new Set(cycles.flat())]).to.have.members(all.filter(stepsRound));
      for (const [start, ...rest] of cycles) {
        expect(rest).to.have.length(stepsRound(start));
        expect(rest.at(-1)).to.equal(start);
        rest.forEach((next, step) => expect(after([rest[step - 1] ?? start])).to.include(next));
      }
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });

  it('follows one that is longer than the stack is deep', () => {
    const length = 20_000;
    const rules = Array.from({ length }, (_, index) => ({
      source: `Step${index}`,
      observer: `Step${(index + 1) % length}`,
    }));
    expect(findCycles(rules).map((cycle) => cycle.length)).to.eql([length + 1]);
  });
});
