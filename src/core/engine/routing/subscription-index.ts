/** The index from source and key to observers, so that a change visits only whom it concerns. */
import type { ParsedRule, Slice } from '../../protocol/index.js';
import { addToGroup, removeFromGroup } from '../../util/collections.js';
import { getOwn } from '../../util/objects.js';
import { byOrder, type Subscription } from './subscription.js';

/** The subscriptions that a change visits, in the order of delivery. The list is never changed. */
export type Recipients = readonly Subscription[];

/** The subscriptions that watch one key in one way. */
class Watchers {
  readonly subscriptions = new Set<Subscription>();
  #ordered: Recipients | undefined;

  get recipients(): Recipients {
    return (this.#ordered ??= [...this.subscriptions].sort(byOrder));
  }

  /** Call when `subscriptions` has changed. */
  outdate(): void {
    this.#ordered = undefined;
  }
}

/** The watchers of one key, by what makes a change concern them. */
interface KeyWatchers {
  change: Watchers | undefined;
  always: Watchers | undefined;
  follow: Watchers | undefined;
  /** No change of state concerns the last two: a waiting member's rules, and rules that answer. */
  message: Watchers | undefined;
  answer: Watchers | undefined;
}

type WatchedKeys = Map<string, KeyWatchers>;

/** The facts of a change that decide whom it concerns. */
export interface Comparison {
  readonly state: Slice;
  /** The old values that rules see. */
  readonly previous: Slice;
  /** The slice that the change replaces. */
  readonly stored: Slice | undefined;
  readonly hasSeveralInstances: boolean;
}

function groupOf({ isWaiting }: Subscription, rule: ParsedRule): keyof KeyWatchers {
  const { follows, always, catchUp, into, answers } = rule;
  if (answers) return 'answer';
  if (isWaiting && (catchUp || into)) return 'message';
  if (follows || into) return 'follow';
  return always ? 'always' : 'change';
}

function merge(lists: readonly Recipients[]): Recipients | undefined {
  if (lists.length < 2) return lists[0];
  const merged: Subscription[] = [];
  for (const recipients of lists) for (const subscription of recipients) merged.push(subscription);
  return merged.sort(byOrder).filter((subscription, index) => subscription !== merged[index - 1]);
}

/** Whether an observer that catches up has something to hear or to remember of a key. */
function differsFromStore(key: string, now: unknown, comparison: Comparison): boolean {
  const { state, stored, hasSeveralInstances } = comparison;
  if (!stored) return !hasSeveralInstances && Object.hasOwn(state, key);
  return Object.hasOwn(stored, key) ? now !== stored[key] : Object.hasOwn(state, key);
}

/** Whether a key's value in the store changes, or the key comes or goes. */
function movesInStore(key: string, now: unknown, { state, stored }: Comparison): boolean {
  if (!Object.is(now, stored && getOwn(stored, key))) return true;
  return now === undefined && Object.hasOwn(state, key) !== Object.hasOwn(stored ?? {}, key);
}

/** Up to this many watched keys, asking each is quicker than listing the keys of a change. */
const FEW_KEYS = 16;

export class SubscriptionIndex {
  readonly #sources = new Map<string, WatchedKeys>();
  /** By source, the keys that have an `always` rule. */
  readonly #alwaysKeys = new Map<string, Set<string>>();

  add(subscription: Subscription, rule: ParsedRule): void {
    let keys = this.#sources.get(rule.source);
    if (!keys) this.#sources.set(rule.source, (keys = new Map()));
    let groups = keys.get(rule.key);
    if (!groups) {
      groups = {
        change: undefined,
        always: undefined,
        follow: undefined,
        message: undefined,
        answer: undefined,
      };
      keys.set(rule.key, groups);
    }
    const watchers = (groups[groupOf(subscription, rule)] ??= new Watchers());
    if (groups.always) addToGroup(this.#alwaysKeys, rule.source, rule.key);
    watchers.subscriptions.add(subscription);
    watchers.outdate();
  }

  remove(subscription: Subscription, rule: ParsedRule): void {
    const keys = this.#sources.get(rule.source);
    const groups = keys?.get(rule.key);
    const watchers = groups?.[groupOf(subscription, rule)];
    // Another part of the rule's list may have removed the entry.
    if (!keys || !groups || !watchers) return;
    watchers.subscriptions.delete(subscription);
    watchers.outdate();
    if (watchers.subscriptions.size) return;
    if (watchers === groups.always) removeFromGroup(this.#alwaysKeys, rule.source, rule.key);
    groups[groupOf(subscription, rule)] = undefined;
    const { change, always, follow, message, answer } = groups;
    if (!(change ?? always ?? follow ?? message ?? answer)) keys.delete(rule.key);
    if (!keys.size) this.#sources.delete(rule.source);
  }

  has(source: string): boolean {
    return this.#sources.has(source);
  }

  /** Everyone whom a change of the source could concern, if anyone. */
  everyone(source: string): Recipients | undefined {
    const lists: Recipients[] = [];
    for (const { change, always, follow } of this.#sources.get(source)?.values() ?? []) {
      for (const watchers of [change, always, follow])
        if (watchers) lists.push(watchers.recipients);
    }
    return merge(lists);
  }

  /** Whom an event may concern, if anyone. */
  hearers(source: string, key: string): Recipients | undefined {
    const groups = this.#sources.get(source)?.get(key);
    if (!groups) return undefined;
    const { change, always, follow, message } = groups;
    if (!always && !follow && !message) return change?.recipients;
    return merge(
      [change, always, follow, message].flatMap((some) => (some ? [some.recipients] : [])),
    );
  }

  answerers(source: string, key: string): Recipients | undefined {
    return this.#sources.get(source)?.get(key)?.answer?.recipients;
  }

  /** Whom a change concerns, if anyone. */
  concerned(source: string, comparison: Comparison): Recipients | undefined {
    const keys = this.#sources.get(source);
    if (!keys) return undefined;
    const { state, previous } = comparison;
    const lists: Recipients[] = [];
    const candidates = keys.size > FEW_KEYS ? this.#narrow(source, keys, comparison) : keys;
    for (const [key, { change, always, follow }] of candidates) {
      const now = getOwn(state, key);
      if (always) lists.push(always.recipients);
      if (follow && movesInStore(key, now, comparison)) lists.push(follow.recipients);
      if (change && (now !== getOwn(previous, key) || differsFromStore(key, now, comparison))) {
        lists.push(change.recipients);
      }
    }
    return merge(lists);
  }

  /** Leaves out the watched keys that the change does not have, if most watched keys are such. */
  #narrow(
    source: string,
    watched: WatchedKeys,
    { state, previous, stored }: Comparison,
  ): WatchedKeys {
    const present = Object.keys(state);
    if (present.length * 2 > watched.size) return watched;
    const narrowed: WatchedKeys = new Map();
    const always = this.#alwaysKeys.get(source) ?? [];
    for (const key of [...present, ...Object.keys({ ...previous, ...stored }), ...always]) {
      const groups = watched.get(key);
      if (groups) narrowed.set(key, groups);
    }
    return narrowed;
  }
}
