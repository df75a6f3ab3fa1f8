/** Places boxes and the arrows between them. */
import { Graph, graphlib, layout, type Point } from '@dagrejs/dagre';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `from` and `to` are indexes of boxes. The size is that of the arrow's label. */
export interface Arrow extends Size {
  readonly from: number;
  readonly to: number;
}

/** In the order of the input. Each position is a centre. */
export interface Layout extends Size {
  readonly boxes: Point[];
  readonly arrows: Array<{ readonly label: Point; readonly points: readonly Point[] }>;
}

const GAP = 20;
/** The shape, width to height, that unconnected parts are packed into. */
const ASPECT = 2;
/** Above this many arrows, the search for fewer crossings would block the page for too long. */
const MAX_UNTANGLED = 80;

function toDagre(boxes: readonly Size[], arrows: readonly Arrow[]): Graph {
  const graph = new Graph();
  boxes.forEach(({ width, height }, index) => graph.setNode(String(index), { width, height }));
  arrows.forEach(({ from, to, width, height }, index) =>
    graph.setEdge(String(from), String(to), { width, height, labelpos: 'c', index }),
  );
  return graph;
}

function layOutPart(whole: Graph, ids: readonly string[]): Graph {
  const part = new Graph();
  for (const id of ids) part.setNode(id, whole.node(id));
  for (const id of ids)
    for (const edge of whole.outEdges(id)!) part.setEdge(edge, whole.edge(edge));
  const isLarge = part.edgeCount() > MAX_UNTANGLED;
  part.setGraph({
    rankdir: 'LR',
    nodesep: 14,
    edgesep: 8,
    ranksep: 44,
    ranker: isLarge ? 'tight-tree' : 'network-simplex',
  });
  layout(part, { useDynamic: false, disableOptimalOrderHeuristic: isLarge });
  return part;
}

/** Dagre would stack unconnected parts in one column, so each is laid out alone and then packed. */
export function layOut(boxes: readonly Size[], arrows: readonly Arrow[]): Layout {
  const whole = toDagre(boxes, arrows);
  const parts = graphlib.alg
    .components(whole)
    .sort((first, second) => second.length - first.length)
    .map((ids) => layOutPart(whole, ids));
  const sizes = parts.map((part) => part.graph() as Size);
  const area = sizes.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const rowWidth = Math.max(Math.sqrt(area * ASPECT), ...sizes.map(({ width }) => width));

  const result = { width: 0, height: 0, boxes: [], arrows: [] } as {
    -readonly [Field in keyof Layout]: Layout[Field];
  };
  let left = 0;
  let top = 0;
  const moved = ({ x, y }: Point): Point => ({ x: x + left, y: y + top });
  for (const part of parts) {
    const { width, height } = part.graph() as Size;
    if (left + width > rowWidth) [left, top] = [0, result.height + GAP];
    for (const id of part.nodes()) result.boxes[Number(id)] = moved(part.node(id));
    for (const id of part.edges()) {
      const edge = part.edge(id);
      result.arrows[edge.index] = { label: moved(edge), points: edge.points.map(moved) };
    }
    result.width = Math.max(result.width, left + width);
    result.height = Math.max(result.height, top + height);
    left += width + GAP;
  }
  return result;
}
