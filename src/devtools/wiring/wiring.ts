import type { ParsedRule, PersistCall } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { groupBy } from '../group-by.js';
import { findObservers, isStateHook, type Observer } from './observers.js';
import { findSources, sentAs, type Source } from './sources.js';

/** One live call of `persist`. */
export interface WiringSaving {
  keys: string[];
  /** `'custom'` is any object but the browser's two. */
  storage: 'local' | 'session' | 'custom';
  /** The call's `prefix`, if it has one. */
  prefix?: string;
  /** `false` while the storage fails, or holds data that the call must not touch. */
  isSaving: boolean;
}

export interface WiringSource {
  name: string;
  /** The keys of the source's slice, and those that its live instances can publish. */
  keys: string[];
  /** The keys that the source has sent with `emit`, if any. */
  events?: string[];
  /** The keys that the source has sent with `request`, if any. */
  requests?: string[];
  /** `false` while the source has no slice, has had no instance, and has sent nothing. */
  seen: boolean;
  /**
   * What the open links do with the source. `'relayed'` means received on one link and sent on
   * another.
   */
  link: 'received' | 'sent' | 'relayed' | null;
  /** An entry for each storage, while `persist` is in force for the source. */
  saved?: WiringSaving[];
}

export interface WiringObserver {
  /** Observers without a name are counted as `(unnamed)`, `(select)` and `(useStruxValue)`. */
  name: string;
  /** How many instances are on the page now. */
  instances: number;
}

export interface WiringRule {
  observer: string;
  source: string;
  key: string;
  mode: 'change' | 'always';
  hasValidator: boolean;
  catchUp: boolean;
  /** Left out for state. A key counts as state until it has been sent, or a rule answers it. */
  kind?: 'event' | 'request';
  /** The observer's key that the rule sets, if it sets one. */
  into?: string;
  /** Only on a rule with `map`. */
  hasMap?: true;
  /** Only on a rule with `answer`. */
  answers?: true;
}

/** Who hears whom. Every list is sorted by name, so load order does not show. */
export interface Wiring {
  sources: WiringSource[];
  observers: WiringObserver[];
  rules: WiringRule[];
}

/** Compares by code unit, so that the order is the same in every locale. */
function compare(first: string, second: string): number {
  return Number(first > second) - Number(first < second);
}

function linkOf({ received, sent }: Source): WiringSource['link'] {
  if (received) return sent ? 'relayed' : 'received';
  return sent ? 'sent' : null;
}

function describeSaving({ keys, storage, prefix, isSaving }: PersistCall): WiringSaving {
  return {
    keys: [...keys].sort(compare),
    storage: typeof storage === 'string' ? storage : 'custom',
    ...(prefix && { prefix }),
    isSaving,
  };
}

function describeSource(name: string, source: Source): WiringSource {
  const events = [...source.events].sort(compare);
  const requests = [...source.requests].sort(compare);
  const saved = Array.from(runtime.keepers.get(name) ?? [], describeSaving).sort(
    (first, second) =>
      compare(first.storage, second.storage) ||
      compare(JSON.stringify(first), JSON.stringify(second)),
  );
  return {
    name,
    keys: [...source.keys].sort(compare),
    ...(events.length > 0 && { events }),
    ...(requests.length > 0 && { requests }),
    seen: source.seen,
    link: linkOf(source),
    ...(saved.length > 0 && { saved }),
  };
}

/** @param answered The ids of the rules that answer. */
function describeRule(
  observer: string,
  rule: ParsedRule,
  answered: ReadonlySet<string>,
): WiringRule {
  const { source, key, always, validator, catchUp, into, map, answers, follows } = rule;
  const isRequest = answered.size > 0 && answered.has(rule.id);
  // A `select` hears no message, whatever else its key is used for.
  const kind = follows ? undefined : isRequest ? 'request' : sentAs(source, key);
  return {
    observer,
    source,
    key,
    mode: always ? 'always' : 'change',
    hasValidator: validator !== true,
    catchUp,
    ...(kind && { kind }),
    ...(into && { into }),
    ...(map && { hasMap: true }),
    ...(answers && { answers }),
  };
}

/** A state hook and a `useTakesState` of one name are taken to be one component. */
function countInstances(observers: readonly Observer[]): number {
  const members = observers.flatMap(({ member }) => member ?? []);
  const stateHooks = members.filter(isStateHook).length;
  const handlerHooks = members.filter(({ yieldsInto }) => yieldsInto).length;
  return members.length - Math.min(stateHooks, handlerHooks);
}

/**
 * The page's sources, observers and rules right now, from every bundle, as JSON-safe data. Rules
 * whose source or observer has not loaded are included, and overridden ones are not.
 *
 * @example
 * describeWiring().rules.filter((rule) => rule.source === 'Cart');
 */
export function describeWiring(): Wiring {
  const found = findObservers();
  const answered = new Set<string>();
  for (const { rules } of found) for (const rule of rules) if (rule.answers) answered.add(rule.id);
  const rules = new Map<string, WiringRule>();
  for (const { name, rules: inForce } of found) {
    for (const rule of inForce) {
      const described = describeRule(name, rule, answered);
      rules.set(JSON.stringify(described), described);
    }
  }

  const sources = Array.from(findSources(), ([name, source]) => describeSource(name, source));
  const observers = Array.from(
    groupBy(found, ({ name }) => name),
    ([name, namesakes]) => ({ name, instances: countInstances(namesakes) }),
  );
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
