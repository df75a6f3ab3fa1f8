/** The wiring as a graph, for Mermaid and the inspector: a node for each name, an edge for each pair. */
import { getOrCreate, pairId } from '../collections.js';
import type { Wiring, WiringObserver, WiringRule, WiringSource } from './wiring.js';

export interface GraphNode {
  readonly name: string;
  source?: WiringSource;
  observer?: WiringObserver;
}

export interface GraphEdge {
  readonly source: string;
  readonly observer: string;
  readonly rules: WiringRule[];
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export function toGraph({ sources, observers, rules }: Wiring): Graph {
  const nodes = new Map<string, GraphNode>();
  const edges = new Map<string, GraphEdge>();
  const nodeOf = (name: string): GraphNode => getOrCreate(nodes, name, () => ({ name }));

  for (const source of sources) nodeOf(source.name).source = source;
  for (const observer of observers) nodeOf(observer.name).observer = observer;
  for (const rule of rules) {
    const [source, observer] = [nodeOf(rule.source).name, nodeOf(rule.observer).name];
    const create = (): GraphEdge => ({ source, observer, rules: [] });
    getOrCreate(edges, pairId(source, observer), create).rules.push(rule);
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return {
    nodes: [...nodes.values()].sort((first, second) => compare(first.name, second.name)),
    edges: [...edges.values()],
  };
}

export type NameFilter = (name: string) => boolean;

/** The matching nodes, with those that they hear or are heard by. */
export function filterGraph(graph: Graph, matches: NameFilter): Graph {
  const edges = graph.edges.filter(({ source, observer }) => matches(source) || matches(observer));
  const neighbours = new Set(edges.flatMap(({ source, observer }) => [source, observer]));
  return { nodes: graph.nodes.filter(({ name }) => matches(name) || neighbours.has(name)), edges };
}

/** Whether a rule or a contract mentions a name that nothing on the page has. */
export function isAbsent({ source, observer }: GraphNode): boolean {
  return !source?.seen && !source?.link && !observer?.instances;
}

/** Whether the observer answers one of the source's requests. */
export function hasAnswer({ rules }: GraphEdge): boolean {
  return rules.some(({ answers }) => answers);
}

/** Whether the edge carries only events and requests. */
export function carriesNoState({ rules }: GraphEdge): boolean {
  return rules.every(({ kind }) => kind);
}

/** Makes a user's text fit for where a label goes, by escaping or shortening that text. */
export type Show = (text: string) => string;

/** Where a rule's value goes: a key such as `isEmpty`, a method such as `add()`, or else nowhere. */
export function targetLabel(
  { into, method }: Pick<WiringRule, 'into' | 'method'>,
  show: Show,
): string {
  return method ? `${show(method)}()` : into ? show(into) : '';
}

/** Such as `count`, `lines → isEmpty` or `order → removePaid()`. */
export function keyLabel(rule: Pick<WiringRule, 'key' | 'into' | 'method'>, show: Show): string {
  return [show(rule.key), targetLabel(rule, show)].filter(Boolean).join(' → ');
}

/** Such as `items (always, if)`, `lines → isEmpty (map)`, `viewed (event)` or `add → add() (answers)`. */
export function ruleLabel(rule: WiringRule, show: Show = (text) => text): string {
  const { mode, hasValidator, kind, hasMap, answers } = rule;
  const keys = keyLabel(rule, show);
  const notes = [
    answers ? 'answers' : kind && show(kind),
    mode === 'always' && 'always',
    hasValidator && 'if',
    hasMap && 'map',
  ].filter(Boolean);
  return notes.length ? `${keys} (${notes.join(', ')})` : keys;
}
