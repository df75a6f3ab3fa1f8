/** The wiring as a graph, for whatever draws it: a node for each name, an edge for each pair. */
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

export function edgeId(source: string, observer: string): string {
  return JSON.stringify([source, observer]);
}

export function toGraph({ sources, observers, rules }: Wiring): Graph {
  const nodes = new Map<string, GraphNode>();
  const edges = new Map<string, GraphEdge>();
  const nodeOf = (name: string): GraphNode =>
    nodes.get(name) ?? nodes.set(name, { name }).get(name)!;

  for (const source of sources) nodeOf(source.name).source = source;
  for (const observer of observers) nodeOf(observer.name).observer = observer;
  for (const rule of rules) {
    const source = nodeOf(rule.source).name;
    const observer = nodeOf(rule.observer).name;
    const id = edgeId(source, observer);
    if (!edges.has(id)) edges.set(id, { source, observer, rules: [] });
    edges.get(id)!.rules.push(rule);
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return {
    nodes: [...nodes.values()].sort((first, second) => compare(first.name, second.name)),
    edges: [...edges.values()],
  };
}

/** Whether only rules speak of this name. */
export function isAbsent({ source, observer }: GraphNode): boolean {
  return !source?.seen && !source?.link && !observer?.instances;
}

/** `count`, `total (if)`, `items (always)` or `items (always, if)`. */
export function ruleLabel({ key, mode, hasValidator }: WiringRule): string {
  const notes = [mode === 'always' && 'always', hasValidator && 'if'].filter(Boolean);
  return notes.length ? `${key} (${notes.join(', ')})` : key;
}
