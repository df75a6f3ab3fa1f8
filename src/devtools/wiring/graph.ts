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
