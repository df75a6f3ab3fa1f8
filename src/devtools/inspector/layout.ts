/** Places boxes and the arrows between them. */
import { Graph, layout, type Point } from '@dagrejs/dagre';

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

/** Each position is a centre. */
export interface Layout extends Size {
  readonly boxes: readonly Point[];
  readonly routes: ReadonlyMap<Arrow, Route>;
}

const GAP = 20;
/** The shape, width to height, that grids and unconnected parts are packed into. */
const ASPECT = 2;
/**
 * A connected part with more arrows than this becomes a grid. In layers it would be a tangle many
 * screens high, and would block the page for seconds each time that a name comes or goes.
 */
const MAX_LAYERED_ARROWS = 100;

// Each way to place a part writes into its nodes, edges and graph label, as dagre does.

function placeInLayers(part: Graph): void {
  part.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 8, ranksep: 44 });
  layout(part, { useDynamic: false });
}

/** Where the line from the centre of `box` to `target` leaves the box. */
function borderPoint(box: Point & Size, target: Point): Point {
  const [x, y] = [target.x - box.x, target.y - box.y];
  const share = Math.min(box.width / 2 / Math.abs(x), box.height / 2 / Math.abs(y));
  return { x: box.x + x * share, y: box.y + y * share };
}

function placeInGrid(part: Graph): void {
  const boxes = part
    .nodes()
    .sort((first, second) => Number(first) - Number(second))
    .map((id) => part.node(id));
  const width = Math.max(...boxes.map((box) => box.width)) + GAP;
  const area = boxes.reduce((sum, box) => sum + width * (box.height + GAP), 0);
  const columns = Math.min(boxes.length, Math.ceil(Math.sqrt(area * ASPECT) / width));
  let top = 0;
  for (let first = 0; first < boxes.length; first += columns) {
    const row = boxes.slice(first, first + columns);
    const height = Math.max(...row.map((box) => box.height));
    row.forEach((box, column) => {
      box.x = (column + 0.5) * width - GAP / 2;
      box.y = top + height / 2;
    });
    top += height + GAP;
  }
  for (const edge of part.edges()) {
    const [from, to] = [part.node(edge.v), part.node(edge.w)];
    part.edge(edge).points = [borderPoint(from, to), borderPoint(to, from)];
  }
  part.setGraph({ width: columns * width - GAP, height: top - GAP });
}

/** All that a part's layout depends on. The rows of a list mostly give parts of one shape. */
function shapeOf(part: Graph): string {
  const places = new Map(part.nodes().map((id, place) => [id, place]));
  const sizeOf = ({ width, height }: Size): number[] => [width, height];
  return JSON.stringify([
    part.nodes().map((id) => sizeOf(part.node(id))),
    part.edges().map((edge) => [places.get(edge.v), places.get(edge.w), sizeOf(part.edge(edge))]),
  ]);
}

function placeLike(part: Graph, model: Graph): void {
  const [nodes, edges] = [model.nodes(), model.edges()];
  part.setGraph(model.graph());
  part.nodes().forEach((id, place) => part.setNode(id, model.node(nodes[place]!)));
  part.edges().forEach((edge, place) => {
    part.setEdge(edge, { ...model.edge(edges[place]!), arrow: part.edge(edge).arrow });
  });
}

/**
 * Dagre takes about half a millisecond even for the smallest part, so parts of one shape share a
 * layout.
 */
function placeByShape(part: Graph, models: Map<string, Graph>): void {
  const shape = shapeOf(part);
  const model = models.get(shape);
  if (model) return placeLike(part, model);
  placeInLayers(part);
  models.set(shape, part);
}

/** Graphlib's own search recurses, and a long chain of names would overflow the stack. */
function connectedGroups(whole: Graph): string[][] {
  const groups: string[][] = [];
  const unplaced = new Set(whole.nodes());
  for (const first of unplaced) {
    const group: string[] = [];
    const waiting = [first];
    while (waiting.length) {
      const id = waiting.pop()!;
      if (!unplaced.delete(id)) continue;
      group.push(id);
      const neighbours = [...whole.successors(id)!, ...whole.predecessors(id)!];
      for (const next of neighbours.reverse()) waiting.push(next);
    }
    groups.push(group);
  }
  return groups;
}

/** The connected parts, largest first, each placed on its own. */
function placeParts(boxes: readonly Size[], arrows: readonly Arrow[]): Graph[] {
  const whole = new Graph();
  boxes.forEach(({ width, height }, index) => whole.setNode(String(index), { width, height }));
  for (const arrow of arrows) {
    const { from, to, width, height } = arrow;
    whole.setEdge(String(from), String(to), { width, height, labelpos: 'c', arrow });
  }
  const groups = connectedGroups(whole).sort((first, second) => second.length - first.length);
  const models = new Map<string, Graph>();
  return groups.map((ids) => {
    const part = new Graph();
    for (const id of ids) part.setNode(id, whole.node(id));
    for (const edge of ids.flatMap((id) => whole.outEdges(id)!))
      part.setEdge(edge, whole.edge(edge));
    // A page can have hundreds of lone names, and a grid of one costs next to nothing.
    if (ids.length === 1 || part.edgeCount() > MAX_LAYERED_ARROWS) placeInGrid(part);
    else placeByShape(part, models);
    return part;
  });
}

/** Dagre would stack unconnected parts in one column, so they are packed into rows here. */
export function layOut(sizes: readonly Size[], arrows: readonly Arrow[]): Layout {
  const parts = placeParts(sizes, arrows);
  const extents = parts.map((part) => part.graph() as Size);
  const area = extents.reduce((sum, part) => sum + (part.width + GAP) * (part.height + GAP), 0);
  const rowWidth = Math.max(Math.sqrt(area * ASPECT), ...extents.map((part) => part.width));

  const boxes: Point[] = [];
  const routes = new Map<Arrow, Route>();
  let [left, top, width, height] = [0, 0, 0, 0];
  const moved = ({ x, y }: Point): Point => ({ x: x + left, y: y + top });
  for (const part of parts) {
    const extent = part.graph() as Size;
    if (left + extent.width > rowWidth) [left, top] = [0, height + GAP];
    for (const id of part.nodes()) boxes[Number(id)] = moved(part.node(id));
    for (const id of part.edges()) {
      const edge = part.edge(id);
      const label = 'x' in edge ? moved(edge) : undefined;
      routes.set(edge.arrow, { label, points: edge.points.map(moved) });
    }
    width = Math.max(width, left + extent.width);
    height = Math.max(height, top + extent.height);
    left += extent.width + GAP;
  }
  return { width, height, boxes, routes };
}
