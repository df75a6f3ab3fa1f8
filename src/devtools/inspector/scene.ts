/** A drawing as SVG, with what is happening to its nodes and edges. */
import type { Point } from '@dagrejs/dagre';
import { svg, type SVGTemplateResult } from 'lit';
import { carriesNoState, hasAnswer, isAbsent } from '../wiring/graph.js';
import type { Graph, GraphEdge, GraphNode } from '../wiring/graph.js';
import { ruleLabel, savingLabel } from '../wiring/labels.js';
import type { WaitingRequests } from '../wiring/sources.js';
import type { WiringSaving } from '../wiring/wiring.js';
import type { Activity } from './activity.js';
import { LINE_HEIGHT, type Box, type Drawing, type Line } from './drawing.js';
import { showName } from './value-view.js';

export interface Marks {
  readonly selected: string;
  readonly withProblems: ReadonlySet<string>;
  readonly activity: Activity;
  readonly waiting: WaitingRequests;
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

function statusOf(node: GraphNode, waiting: WaitingRequests): string {
  const { name, source, observer } = node;
  const counts = waiting.get(name);
  if (counts) return `${[...counts.values()].reduce((sum, count) => sum + count)} waiting`;
  if (source?.link) return `linked, ${source.link}`;
  if (isAbsent(node)) return 'not on the page';
  if (!observer?.instances) return 'source';
  return `${observer.instances} ${observer.instances === 1 ? 'instance' : 'instances'}`;
}

function renderLabel({ x, y }: Point, { width, height, texts }: Line): SVGTemplateResult {
  const top = y - height / 2;
  return svg`<rect x=${x - width / 2} y=${top} width=${width} height=${height} rx="4" />
    ${texts.map((text, row) => svg`<text x=${x} y=${top + (row + 1) * LINE_HEIGHT - 1}>${text}</text>`)}`;
}

function renderEdge(edge: GraphEdge, line: Line, { activity, waiting }: Marks): SVGTemplateResult {
  const { source, observer, rules } = edge;
  const outcome = activity.outcomeOf(source, observer);
  const isAwaited = rules.some(({ key, answers }) => answers && waiting.get(source)?.has(key));
  const classes = [
    outcome ?? (isAwaited && 'waiting'),
    carriesNoState(edge) && 'messages',
    !line.label && 'crowded',
  ];
  const head = hasAnswer(edge) ? 'url(#double-arrow)' : 'url(#arrow)';
  return svg`<g class="edge ${classes.filter(Boolean).join(' ')}">
    <title>${source} → ${observer}: ${rules.map((rule) => ruleLabel(rule)).join(', ')}</title>
    <path d=${pathThrough(line.points)} marker-end=${line.label || outcome ? head : 'none'} />
    ${line.label ? renderLabel(line.label, line) : ''}
  </g>`;
}

/** A tag on the box's top edge, since its status line may be taken. */
function renderSavedTag(saved: readonly WiringSaving[], { width, height }: Box): SVGTemplateResult {
  const [text, tone, tagWidth] = saved.every(({ isSaving }) => isSaving)
    ? ['saved', '', 40]
    : ['not saving', 'failed', 64];
  return svg`<g class="saved ${tone}" transform="translate(${6 - width / 2} ${-height / 2 - 8})">
    <rect width=${tagWidth} height="14" rx="7" /><text x=${tagWidth / 2} y="10.5">${text}</text>
  </g>`;
}

function renderNode(node: GraphNode, box: Box, marks: Marks): SVGTemplateResult {
  const { name, source } = node;
  const { x, y, width, height, text } = box;
  const classes = [
    isAbsent(node) && 'absent',
    source?.link && 'linked',
    marks.waiting.has(name) && 'waiting',
    name === marks.selected && 'selected',
    marks.activity.outcomeOf(name) && 'active',
  ];
  const known = new Set([...(source?.keys ?? []), ...(source?.contract?.keys ?? [])]);
  const keys = known.size ? ` { ${Array.from(known, showName).join(', ')} }` : '';
  const savings = source?.saved?.map((saving) => `\n${savingLabel(saving, showName)}`).join('');
  const alert = svg`<g class="alert" transform="translate(${width / 2 - 2} ${2 - height / 2})">
    <circle r="8" /><text y="4">!</text>
  </g>`;
  return svg`<g
    class="node ${classes.filter(Boolean).join(' ')}"
    data-name=${name}
    transform="translate(${x} ${y})"
  >
    <title>${name}${keys}${savings}</title>
    <rect x=${-width / 2} y=${-height / 2} width=${width} height=${height} rx="7" />
    <text class="name" y="-2">${text}</text>
    <text class="status" y="13">${statusOf(node, marks.waiting)}</text>
    ${source?.saved ? renderSavedTag(source.saved, box) : ''}
    ${marks.withProblems.has(name) ? alert : ''}
  </g>`;
}

export function renderScene(graph: Graph, { boxes, lines }: Drawing, marks: Marks): unknown {
  return [
    graph.edges.map((edge, index) => renderEdge(edge, lines[index]!, marks)),
    graph.nodes.map((node, index) => renderNode(node, boxes[index]!, marks)),
  ];
}
