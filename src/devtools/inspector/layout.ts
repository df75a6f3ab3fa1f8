/** Places boxes and the arrows between them. */
import { Graph, layout, type Point } from '@dagrejs/dagre';
import { getOrCreate, groupBy } from '../collections.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `from` and `to` are the indexes of two different boxes. The size is that of the label. */
export interface Arrow extends Size {
  readonly from: number;
  readonly to: number;
}

export interface Route {
  readonly points: readonly Point[];
  /** Where the label goes. A grid has no room for labels. */
  readonly label: Point | undefined;
}

/** The centre of each box, and the route of each arrow, in the order in which they were given. */
interface Placement extends Size {
  readonly boxes: readonly Point[];
  readonly routes: readonly Route[];
}

const GAP = 20;
/** The shape, width to height, that grids and unconnected parts are packed into. */
const ASPECT = 2;
/**
 * A connected part with more arrows than this becomes a grid. Layers would be a tangle many screens
 * high, and would block the page for seconds each time that a name comes or goes.
 */
const MAX_LAYERED_ARROWS = 100;

function placeInLayers(sizes: readonly Size[], arrows: readonly Arrow[]): Placement {
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 8, ranksep: 44 });
  sizes.forEach((size, index) => graph.setNode(`${index}`, { ...size }));
  for (const { from, to, ...size } of arrows)
    graph.setEdge(`${from}`, `${to}`, { ...size, labelpos: 'c' });
  layout(graph, { useDynamic: false });
  const edges = arrows.map(({ from, to }) => graph.edge(`${from}`, `${to}`));
  const routes = edges.map(({ x, y, points }) => ({ label: { x, y }, points }));
  return { ...graph.graph(), boxes: sizes.map((_, index) => graph.node(`${index}`)), routes };
}

/** Where the line from the centre of `box` to `target` leaves the box. */
function borderPoint(box: Point & Size, target: Point): Point {
  const [x, y] = [target.x - box.x, target.y - box.y];
  const share = Math.min(box.width / 2 / Math.abs(x), box.height / 2 / Math.abs(y));
  return { x: box.x + x * share, y: box.y + y * share };
}

function placeInGrid(sizes: readonly Size[], arrows: readonly Arrow[]): Placement {
  const width = Math.max(...sizes.map((size) => size.width)) + GAP;
  const area = sizes.reduce((sum, size) => sum + width * (size.height + GAP), 0);
  const columns = Math.min(sizes.length, Math.ceil(Math.sqrt(area * ASPECT) / width));
  const boxes: Array<Point & Size> = [];
  let top = 0;
  while (boxes.length < sizes.length) {
    const row = sizes.slice(boxes.length, boxes.length + columns);
    const height = Math.max(...row.map((size) => size.height));
    for (const [column, size] of row.entries())
      boxes.push({ ...size, x: (column + 0.5) * width - GAP / 2, y: top + height / 2 });
    top += height + GAP;
  }
  const routes = arrows.map((arrow) => {
    const [from, to] = [boxes[arrow.from]!, boxes[arrow.to]!];
    return { label: undefined, points: [borderPoint(from, to), borderPoint(to, from)] };
  });
  return { width: columns * width - GAP, height: top - GAP, boxes, routes };
}

/** The indexes of the boxes in each connected part, largest part first. */
function connectedParts(sizes: readonly Size[], arrows: readonly Arrow[]): number[][] {
  const steps = [...arrows, ...arrows.map(({ from, to }) => ({ from: to, to: from }))];
  const stepsFrom = groupBy(steps, ({ from }) => from);
  const parts: number[][] = [];
  const unplaced = new Set(sizes.keys());
  for (const first of unplaced) {
    const part = new Set([first]);
    for (const index of part) {
      unplaced.delete(index);
      for (const { to } of stepsFrom.get(index) ?? []) part.add(to);
    }
    parts.push([...part].sort((one, other) => one - other));
  }
  return parts.sort((first, second) => second.length - first.length);
}

/** Dagre would stack unconnected parts in one column, so each is placed alone and packed into rows. */
export function layOut(
  sizes: readonly Size[],
  arrows: readonly Arrow[],
): Size & { boxes: Point[]; routes: Map<Arrow, Route> } {
  const arrowsFrom = groupBy(arrows, ({ from }) => from);
  // Dagre takes half a millisecond for the smallest part, and the rows of a list mostly look alike.
  const byShape = new Map<string, Placement>();
  const parts = connectedParts(sizes, arrows).map((indexes) => {
    const places = new Map(indexes.map((index, place) => [index, place]));
    const own = indexes.flatMap((index) => arrowsFrom.get(index) ?? []);
    const shape = [
      indexes.map((index) => ({ width: sizes[index]!.width, height: sizes[index]!.height })),
      own.map(({ from, to, width, height }) => {
        return { from: places.get(from)!, to: places.get(to)!, width, height };
      }),
    ] as const;
    const place = own.length && own.length <= MAX_LAYERED_ARROWS ? placeInLayers : placeInGrid;
    return { indexes, own, ...getOrCreate(byShape, JSON.stringify(shape), () => place(...shape)) };
  });
  const area = parts.reduce((sum, part) => sum + (part.width + GAP) * (part.height + GAP), 0);
  const rowWidth = Math.max(Math.sqrt(area * ASPECT), ...parts.map((part) => part.width));

  const boxes: Point[] = [];
  const routes = new Map<Arrow, Route>();
  let [left, top, width, height] = [0, 0, 0, 0];
  const moved = ({ x, y }: Point): Point => ({ x: x + left, y: y + top });
  for (const part of parts) {
    if (left + part.width > rowWidth) [left, top] = [0, height + GAP];
    part.boxes.forEach((box, place) => (boxes[part.indexes[place]!] = moved(box)));
    for (const [place, { label, points }] of part.routes.entries())
      routes.set(part.own[place]!, { label: label && moved(label), points: points.map(moved) });
    width = Math.max(width, left + part.width);
    height = Math.max(height, top + part.height);
    left += part.width + GAP;
  }
  return { width, height, boxes, routes };
}
