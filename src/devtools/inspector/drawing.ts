/** The geometry of a graph: how large its names and labels are, and where they go. */
import type { Point } from '@dagrejs/dagre';
import { shorten } from '../values.js';
import type { Graph, GraphEdge } from '../wiring/graph.js';
import { ruleLabel } from '../wiring/labels.js';
import { layOut, type Route, type Size } from './layout.js';
import { MONOSPACE, SANS_SERIF } from './styles.js';

const NAME_FONT = `600 13px ${SANS_SERIF}`;
const KEY_FONT = `11px ${MONOSPACE}`;
const MAX_TEXT = 28;
const MAX_LINES = 4;
const MAX_UNWRAPPED = 24;
/** Leaves room for any status, so that a change of status moves nothing. */
const MIN_BOX_WIDTH = 104;
const BOX_HEIGHT = 42;
const LOOP_GAP = 12;

export const LINE_HEIGHT = 14;

export interface Box extends Point, Size {
  readonly text: string;
}

export interface Line extends Route, Size {
  readonly texts: readonly string[];
}

/** Boxes and lines are in the order of the graph's nodes and edges. */
export interface Drawing extends Size {
  /** All names and labels as one text. The drawing is reused until this text changes. */
  readonly signature: string;
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
}

let canvas: CanvasRenderingContext2D | undefined;

function widthOf(text: string, font: string): number {
  canvas ??= document.createElement('canvas').getContext('2d')!;
  canvas.font = font;
  return Math.ceil(canvas.measureText(text).width);
}

/** Puts the notes of a long label, such as `(if, map)`, on a line of their own. */
function wrap(label: string): string[] {
  const notes = label.lastIndexOf(' (');
  if (label.length <= MAX_UNWRAPPED || notes < 0) return [label];
  return [label.slice(0, notes), label.slice(notes + 1)];
}

function labelOf({ rules }: GraphEdge): string[] {
  const labels = rules.map((rule) => ruleLabel(rule, (text) => shorten(text, MAX_TEXT)));
  const texts = [...new Set(labels)];
  if (texts.length <= MAX_LINES) return texts.flatMap(wrap);
  const shown = texts.slice(0, MAX_LINES - 1);
  return [...shown.flatMap(wrap), `+${texts.length - shown.length} more`];
}

/** An arch over a box, for a name that hears itself. Dagre would draw such a loop away from the box. */
function loopOver({ x, y, width, height }: Box, label: Size): Route {
  const foot = y - height / 2;
  const top = foot - LOOP_GAP - label.height / 2;
  const [left, right] = [x - width / 2 + 10, x + width / 2 - 10];
  return {
    label: { x, y: top },
    points: [
      { x: right, y: foot },
      { x: right, y: top },
      { x: left, y: top },
      { x: left, y: foot },
    ],
  };
}

/** A route ends at the room kept for a box, which is taller than the box if that has a loop. */
function attach({ label, points }: Route, from: Box, to: Box): Route {
  const onto = ({ x, y }: Point, box: Box): Point => ({
    x,
    y: Math.min(box.y + box.height / 2, Math.max(box.y - box.height / 2, y)),
  });
  return {
    label,
    points: [onto(points[0]!, from), ...points.slice(1, -1), onto(points.at(-1)!, to)],
  };
}

/** Lays a graph out, unless `last` has the same names and labels. */
export function draw({ nodes, edges }: Graph, last: Drawing | undefined): Drawing {
  const indexes = new Map(nodes.map(({ name }, index) => [name, index]));
  const ends = edges.map((edge) => ({
    from: indexes.get(edge.source)!,
    to: indexes.get(edge.observer)!,
    texts: labelOf(edge),
  }));
  const signature = JSON.stringify([[...indexes.keys()], ends]);
  if (signature === last?.signature) return last;

  const arrows = ends.map((arrow) => ({
    ...arrow,
    width: Math.max(...arrow.texts.map((text) => widthOf(text, KEY_FONT))) + 10,
    height: arrow.texts.length * LINE_HEIGHT + 4,
  }));
  const loops = new Map(
    arrows.filter(({ from, to }) => from === to).map((loop) => [loop.to, loop]),
  );
  const slots = nodes.map(({ name }, index) => {
    const text = shorten(name, MAX_TEXT);
    const loop = loops.get(index);
    const width = Math.max(MIN_BOX_WIDTH, widthOf(text, NAME_FONT) + 24, (loop?.width ?? 0) + 40);
    // A loop needs room above the box. As much room below keeps the box where other arrows aim.
    return { text, width, height: BOX_HEIGHT + (loop ? 2 * (loop.height + LOOP_GAP) : 0) };
  });

  const straight = arrows.filter(({ from, to }) => from !== to);
  const layout = layOut(slots, straight);
  const boxes = slots.map((slot, at) => ({ ...slot, ...layout.boxes[at]!, height: BOX_HEIGHT }));
  const lines = arrows.map((arrow) => {
    const [from, to] = [boxes[arrow.from]!, boxes[arrow.to]!];
    const route = layout.routes.get(arrow);
    return { ...arrow, ...(route ? attach(route, from, to) : loopOver(to, arrow)) };
  });
  return { signature, width: layout.width, height: layout.height, boxes, lines };
}
