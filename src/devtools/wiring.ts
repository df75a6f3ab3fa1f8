import { findObservers } from './observers.js';
import { findSources, type Source } from './sources.js';

export interface WiringSource {
  name: string;
  /** The keys of its slice, and those that its live instances can publish. */
  keys: string[];
  /** `false` while it has no slice and has had no instance. */
  seen: boolean;
  /** What the open links do with it. `'relayed'` is received on one and sent on another. */
  link: 'received' | 'sent' | 'relayed' | null;
}

export interface WiringObserver {
  /** Observers without a name are counted as `(unnamed)`, `(select)` and `(useStruxValue)`. */
  name: string;
  /** How many are on the page now. */
  instances: number;
}

export interface WiringRule {
  observer: string;
  source: string;
  key: string;
  mode: 'change' | 'always';
  hasValidator: boolean;
  catchUp: boolean;
}

/** Who hears whom. Every list is sorted by name, so load order does not show. */
export interface Wiring {
  sources: WiringSource[];
  observers: WiringObserver[];
  rules: WiringRule[];
}

/** By code unit, so that the order is the same in every locale. */
function compare(first: string, second: string): number {
  return Number(first > second) - Number(first < second);
}

function linkOf({ received, sent }: Source): WiringSource['link'] {
  if (received) return sent ? 'relayed' : 'received';
  return sent ? 'sent' : null;
}

/**
 * The page's sources, observers and rules right now, from every bundle, as JSON-safe data. Rules
 * whose source or observer has not loaded are included, and overridden ones are not.
 *
 * @example
 * describeWiring().rules.filter((rule) => rule.source === 'Cart');
 */
export function describeWiring(): Wiring {
  const instances = new Map<string, number>();
  const rules = new Map<string, WiringRule>();
  for (const { name, member, rules: inForce } of findObservers()) {
    instances.set(name, (instances.get(name) ?? 0) + (member ? 1 : 0));
    for (const { source, key, always, validator, catchUp } of inForce) {
      const mode = always ? 'always' : 'change';
      const hasValidator = validator !== true;
      const rule: WiringRule = { observer: name, source, key, mode, hasValidator, catchUp };
      rules.set(JSON.stringify(rule), rule);
    }
  }

  const sources = Array.from(findSources(), ([name, source]) => ({
    name,
    keys: [...source.keys].sort(compare),
    seen: source.seen,
    link: linkOf(source),
  }));
  const observers = Array.from(instances, ([name, count]) => ({ name, instances: count }));
  return {
    sources: sources.sort((first, second) => compare(first.name, second.name)),
    observers: observers.sort((first, second) => compare(first.name, second.name)),
    rules: [...rules.values()].sort(
      (first, second) =>
        compare(first.observer, second.observer) ||
        compare(first.source, second.source) ||
        compare(first.key, second.key) ||
        compare(JSON.stringify(first), JSON.stringify(second)),
    ),
  };
}
