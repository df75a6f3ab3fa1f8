import { expect } from '@open-wc/testing';
import { layOut } from '../../../src/devtools/inspector/layout.ts';

const box = (width = 100) => ({ width, height: 40 });
const arrow = (from, to, width = 30) => ({ from, to, width, height: 18 });

describe("the graph's layout", () => {
  it('gives each part what it would get alone, whether or not another has its shape', () => {
    const parts = [
      { width: 100, label: 30, ends: [0, 1] },
      { width: 100, label: 30, ends: [0, 1] },
      { width: 100, label: 30, ends: [1, 0] },
      { width: 200, label: 30, ends: [0, 1] },
      { width: 100, label: 90, ends: [0, 1] },
    ];
    function measure(chosen) {
      const arrows = chosen.map(({ label, ends: [from, to] }, index) =>
        arrow(2 * index + from, 2 * index + to, label),
      );
      const sizes = chosen.flatMap(({ width }) => [box(width), box()]);
      const { boxes, routes } = layOut(sizes, arrows);
      expect(new Set(boxes.map(({ x, y }) => `${x} ${y}`)).size).to.equal(sizes.length);
      return arrows.map((one) => {
        const { label, points } = routes.get(one);
        const origin = boxes[one.from];
        return [boxes[one.to], label, ...points].map(({ x, y }) => [x - origin.x, y - origin.y]);
      });
    }
    expect(measure(parts)).to.eql(parts.flatMap((part) => measure([part])));
  });

  it('places a chain that is longer than the stack is deep', () => {
    const arrows = Array.from({ length: 15_000 }, (_, index) => arrow(index, index + 1));
    const { routes } = layOut([box(), ...arrows.map(() => box())], arrows);
    expect(routes.size).to.equal(arrows.length);
  });
});
