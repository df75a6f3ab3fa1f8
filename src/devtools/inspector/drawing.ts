/** Turns a graph into SVG. */
import type { Point } from '@dagrejs/dagre';
import { svg, type SVGTemplateResult } from 'lit';
import { edgeId, isAbsent, ruleLabel, type Graph, type GraphNode } from '../graph.js';
import type { Outcome } from '../outcomes.js';
import { shorten } from '../values.js';
import { layOut, type Layout, type Size } from './layout.js';
import { MONOSPACE, SANS_SERIF } from './styles.js';

const NAME_FONT = `600 13px ${SANS_SERIF}`;
const KEY_FONT = `11px ${MONOSPACE}`;
const MAX_TEXT = 28;
const MAX_LINES = 4;
const LINE_HEIGHT = 14;
/** Leaves room for any status, so that a change of status moves nothing. */
const MIN_BOX_WIDTH = 104;
const BOX_HEIGHT = 42;

export interface Drawing extends Layout {
  /** The names and labels. The layout stands for as long as these do. */
  readonly signature: string;
  readonly boxSizes: readonly Size[];
  readonly labels: ReadonlyArray<Size & { readonly lines: readonly string[] }>;
}

export interface Marks {
  readonly selected: string;
  readonly withProblems: ReadonlySet<string>;
  /** The sources that have just published, each with what its observers made of it. */
  readonly active: ReadonlyMap<string, ReadonlyMap<string, Outcome>>;
}

let canvas: CanvasRenderingContext2D | undefined;

function widthOf(text: string, font: string): number {
  canvas ??= document.createElement('canvas').getContext('2d')!;
  canvas.font = font;
  return Math.ceil(canvas.measureText(text).width);
}

function limitLines(labels: readonly string[]): string[] {
  const lines = [...new Set(labels)];
  if (lines.length <= MAX_LINES) return lines;
  return [...lines.slice(0, MAX_LINES - 1), `+${lines.length - MAX_LINES + 1} more`];
}

/** Lays a graph out, unless `last` still fits it. */
export function arrange({ nodes, edges }: Graph, last: Drawing | undefined): Drawing {
  const indexes = new Map(nodes.map(({ name }, index) => [name, index]));
  const arrows = edges.map(({ source, observer, rules }) => ({
    from: indexes.get(source)!,
    to: indexes.get(observer)!,
    lines: limitLines(
      rules.map((rule) => ruleLabel({ ...rule, key: shorten(rule.key, MAX_TEXT) })),
    ),
  }));
  const signature = JSON.stringify([[...indexes.keys()], arrows]);
  if (signature === last?.signature) return last;

  const boxSizes = nodes.map(({ name }) => ({
    width: Math.max(MIN_BOX_WIDTH, widthOf(shorten(name, MAX_TEXT), NAME_FONT) + 24),
    height: BOX_HEIGHT,
  }));
  const labels = arrows.map((arrow) => ({
    ...arrow,
    width: Math.max(...arrow.lines.map((line) => widthOf(line, KEY_FONT))) + 10,
    height: arrow.lines.length * LINE_HEIGHT + 4,
  }));
  return { ...layOut(boxSizes, labels), signature, boxSizes, labels };
}

/** A curve that starts and ends at the outer points and is pulled towards the inner ones. */
function pathThrough(points: readonly Point[]): string {
  const steps = points.slice(1, -1).map(({ x, y }, index) => {
    const next = points[index + 2]!;
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  const [first, last] = [points[0]!, points.at(-1)!];
  return `M${first.x},${first.y} ${steps.join(' ')} L${last.x},${last.y}`;
}

function statusOf(node: GraphNode): string {
  const { source, observer } = node;
  if (source?.link) return `linked, ${source.link}`;
  if (isAbsent(node)) return 'not on the page';
  if (!observer) return 'source';
  return `${observer.instances} ${observer.instances === 1 ? 'instance' : 'instances'}`;
}

function renderEdges({ edges }: Graph, drawing: Drawing, marks: Marks): SVGTemplateResult[] {
  return edges.map(({ source, observer, rules }, index) => {
    const { label, points } = drawing.arrows[index]!;
    const { width, height, lines } = drawing.labels[index]!;
    const outcome = marks.active.get(source)?.get(observer) ?? '';
    const top = label.y - height / 2;
    return svg`<g class="edge ${outcome}" data-edge=${edgeId(source, observer)}>
      <title>${source} → ${observer}: ${rules.map(ruleLabel).join(', ')}</title>
      <path d=${pathThrough(points)} marker-end="url(#arrow)" />
      <rect x=${label.x - width / 2} y=${top} width=${width} height=${height} rx="4" />
      ${lines.map(
        (line, row) =>
          svg`<text x=${label.x} y=${top + (row + 1) * LINE_HEIGHT - 1}>${line}</text>`,
      )}
    </g>`;
  });
}

function renderNodes({ nodes }: Graph, drawing: Drawing, marks: Marks): SVGTemplateResult[] {
  return nodes.map((node, index) => {
    const { name, source } = node;
    const { x, y } = drawing.boxes[index]!;
    const { width, height } = drawing.boxSizes[index]!;
    const classes = [
      isAbsent(node) && 'absent',
      source?.link && 'linked',
      name === marks.selected && 'selected',
      marks.active.has(name) && 'active',
    ];
    return svg`<g
      class="node ${classes.filter(Boolean).join(' ')}"
      data-name=${name}
      transform="translate(${x} ${y})"
    >
      <title>${name}${source?.keys.length ? ` { ${source.keys.join(', ')} }` : ''}</title>
      <rect x=${-width / 2} y=${-height / 2} width=${width} height=${height} rx="7" />
      <text class="name" y="-2">${shorten(name, MAX_TEXT)}</text>
      <text class="status" y="13">${statusOf(node)}</text>
      ${
        marks.withProblems.has(name)
          ? svg`<g class="alert" transform="translate(${width / 2 - 2} ${2 - height / 2})">
              <circle r="8" /><text y="4">!</text>
            </g>`
          : ''
      }
    </g>`;
  });
}

export function renderDrawing(graph: Graph, drawing: Drawing, marks: Marks): SVGTemplateResult {
  return svg`${renderEdges(graph, drawing, marks)}${renderNodes(graph, drawing, marks)}`;
}
