import type { Graph } from '../wiring/graph.js';

export type NameFilter = (name: string) => boolean;

/**
 * A text that is a whole name matches only that name. Any other text matches the names that contain
 * it.
 */
export function createFilter(text: string, { nodes }: Graph): NameFilter {
  if (nodes.some(({ name }) => name === text)) return (name) => name === text;
  const part = text.trim().toLowerCase();
  return (name) => !part || name.toLowerCase().includes(part);
}

/** The matching nodes, with those that they hear or are heard by. */
export function filterGraph(graph: Graph, matches: NameFilter): Graph {
  const edges = graph.edges.filter(({ source, observer }) => matches(source) || matches(observer));
  const neighbours = new Set(edges.flatMap(({ source, observer }) => [source, observer]));
  return { nodes: graph.nodes.filter(({ name }) => matches(name) || neighbours.has(name)), edges };
}
