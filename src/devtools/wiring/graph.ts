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

/** Whether rules mention this name, but nothing on the page has it. */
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

/**
 * Such as `count`, `items (always, if)`, `lines → isEmpty (map)`, `viewed (event)` or `add (answers)`.
 *
 * @param show Makes a user's text fit for where the label goes.
 */
export function ruleLabel(rule: WiringRule, show = (text: string): string => text): string {
  const { key, mode, hasValidator, kind, into, hasMap, answers } = rule;
  const keys = into ? `${show(key)} → ${show(into)}` : show(key);
  const notes = [
    answers ? 'answers' : kind && show(kind),
    mode === 'always' && 'always',
    hasValidator && 'if',
    hasMap && 'map',
  ].filter(Boolean);
  return notes.length ? `${keys} (${notes.join(', ')})` : keys;
}
