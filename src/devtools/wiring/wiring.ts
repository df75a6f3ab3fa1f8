import type { ParsedRule, PersistCall } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { getOwn } from '../../core/util/objects.js';
import { groupBy } from '../collections.js';
import { filterOfCalls, findObservers, type Observer } from './observers.js';
import { contractKeys, instanceNames, keysOf, messageKindOf } from './sources.js';

/** One live call of `persist`. */
export interface WiringSaving {
  keys: string[];
  /** `'custom'` is any object but the browser's two. */
  storage: 'local' | 'session' | 'custom';
  /** The call's `prefix` option, if any. */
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
  /** What the open links do with the source. `'relayed'` is received on one and sent on another. */
  link: 'received' | 'sent' | 'relayed' | null;
  /** An entry for each storage, while `persist` is in force for the source. */
  saved?: WiringSaving[];
  /** What the source's contracts list, while `checkContracts` checks the source. */
  contract?: { keys: string[]; events: string[]; requests: string[] };
}

export interface WiringObserver {
  /** Observers without a name are counted as `(unnamed)`, `(select)` and `(useStruxValue)`. */
  name: string;
  /** How many instances are on the page now. */
  instances: number;
}

/** One rule, or one part of a list. */
export interface WiringRule {
  observer: string;
  source: string;
  key: string;
  mode: 'change' | 'always';
  hasValidator: boolean;
  catchUp: boolean;
  /** Left out for state. A key counts as state until a message, an `answer` or a contract says otherwise. */
  kind?: 'event' | 'request';
  /** The observer's key that the rule sets, for a rule with `into`. */
  into?: string;
  /** The observer's method that the rule calls, for a rule with `call` or `answer: 'name'`. */
  method?: string;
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

/** Sorts by each field in turn, and then as JSON. Code units decide, so that no locale shows. */
function sortBy<Item>(items: Item[], ...fields: Array<keyof Item>): Item[] {
  return items.sort((first, second) => {
    const field = fields.find((each) => first[each] !== second[each]);
    if (field) return first[field] > second[field] ? 1 : -1;
    return JSON.stringify(first) > JSON.stringify(second) ? 1 : -1;
  });
}

function sorted(keys: Iterable<string> = []): string[] {
  return [...new Set(keys)].sort();
}

function linkOf(name: string): WiringSource['link'] {
  const links = [...(runtime.links ?? [])];
  const isSent = links.some(({ send }) => send.includes(name));
  if (links.some(({ receive }) => receive.includes(name))) return isSent ? 'relayed' : 'received';
  return isSent ? 'sent' : null;
}

function describeSaving({ keys, storage, prefix, isSaving }: PersistCall): WiringSaving {
  return {
    keys: sorted(keys),
    storage: typeof storage === 'string' ? storage : 'custom',
    ...(prefix && { prefix }),
    isSaving,
  };
}

function describeContract(name: string): NonNullable<WiringSource['contract']> {
  return {
    keys: sorted(contractKeys(name, 'state')),
    events: sorted(contractKeys(name, 'event')),
    requests: sorted(contractKeys(name, 'request')),
  };
}

function describeSources(): WiringSource[] {
  const { sentKeys, keepers, checkers } = runtime;
  const state = runtime.store.getState();
  const names = instanceNames();
  const contracts = new Map(Array.from(checkers.keys(), (name) => [name, describeContract(name)]));
  const publishers = groupBy(
    [...runtime.members.keys()].filter((member) => keysOf(member).length),
    ({ name }) => name!,
  );
  const active = new Set([
    ...Object.keys(state),
    ...publishers.keys(),
    ...sentKeys.events.keys(),
    ...sentKeys.requests.keys(),
    // A waiting request may be one that the runtime had no room to remember.
    ...Array.from(runtime.requests, ({ source }) => source),
  ]);
  const expected = [
    ...runtime.rulesBySource.keys(),
    ...keepers.keys(),
    ...[...(runtime.links ?? [])].flatMap(({ send, receive }) => [...send, ...receive]),
    ...[...contracts.keys()].filter((name) => Object.values(contracts.get(name)!).flat().length),
  ];
  return sorted([...active, ...expected]).map((name) => {
    const published = Object.keys(getOwn(state, name) ?? {});
    const events = sorted(sentKeys.events.get(name));
    const requests = sorted(sentKeys.requests.get(name));
    const saved = sortBy(Array.from(keepers.get(name) ?? [], describeSaving), 'storage');
    return {
      name,
      keys: sorted(published.concat(publishers.get(name)?.flatMap(keysOf) ?? [])),
      ...(events.length > 0 && { events }),
      ...(requests.length > 0 && { requests }),
      seen: active.has(name) || names.has(name),
      link: linkOf(name),
      ...(saved.length > 0 && { saved }),
      ...(contracts.has(name) && { contract: contracts.get(name)! }),
    };
  });
}

/** @param answered The ids of the rules that answer. */
function describeRule(observer: string, rule: ParsedRule, answered: Set<string>): WiringRule {
  const { source, key, always, validator, catchUp, into, method, map, answers, follows } = rule;
  const isRequest = answered.size > 0 && answered.has(rule.id);
  // A `select` hears no message, whatever else its key is used for.
  const kind = follows ? undefined : isRequest ? 'request' : messageKindOf(source, key);
  return {
    observer,
    source,
    key,
    mode: always ? 'always' : 'change',
    hasValidator: validator !== true,
    catchUp,
    ...(kind && { kind }),
    ...(into && { into }),
    ...(method && { method }),
    ...(map && { hasMap: true }),
    ...(answers && { answers }),
  };
}

/** The state hook, the `useTakesState` and the methods of one name are taken to be one component. */
function countInstances(namesakes: readonly Observer[]): number {
  const standsFor = filterOfCalls(namesakes);
  const live = namesakes.flatMap((observer) => {
    const rules = observer.rules.filter((rule) => standsFor(rule, observer));
    return observer.member && rules.length ? { member: observer.member, rules } : [];
  });
  const stateHooks = live.filter(({ member }) => kindOf(member) === 'state').length;
  const handlerHooks = live.filter(({ member }) => member.yieldsInto).length;
  const methodSets = live.filter(({ member }) => kindOf(member) === 'methods');
  // One component may give its methods in several sets, so count the sets that share one rule.
  const sharing = methodSets.filter(({ rules }) => rules.includes(methodSets[0]!.rules[0]!)).length;
  return Math.max(sharing, live.length - methodSets.length - Math.min(stateHooks, handlerHooks));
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

  const observers = Array.from(
    groupBy(found, ({ name }) => name),
    ([name, namesakes]) => ({ name, instances: countInstances(namesakes) }),
  );
  return {
    sources: describeSources(),
    observers: sortBy(observers, 'name'),
    rules: sortBy([...rules.values()], 'observer', 'source', 'key'),
  };
}
