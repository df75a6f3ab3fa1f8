/** The index from source and key to observers, so that a change visits only whom it concerns. */
import { getOwn } from '../own.js';
import type { Member, Rule, Slice } from '../protocol.js';
import { addToGroup, removeFromGroup } from '../groups.js';
import type { Interest } from './interest.js';

/** In the order in which their members joined. Queued changes hold it, so its items never change. */
export interface Audience extends ReadonlyArray<Interest> {
  /**
   * The same members, if all of them only follow the key, and until one joins or leaves. Going by
   * this list spares a `select` the cache miss of reading its interest, which is half of its cost.
   */
  followers?: { readonly key: string; readonly members: readonly Member[] } | undefined;
}

class Watchers {
  readonly interests = new Set<Interest>();
  #ordered: Audience | undefined;

  get audience(): Audience {
    if (this.#ordered) return this.#ordered;
    const audience: Audience = [...this.interests].sort(byOrder);
    const key = audience[0]!.plainKey;
    if (key !== undefined && audience.every(({ member, renders }) => member.follow && !renders)) {
      audience.followers = { key, members: audience.map(({ member }) => member) };
    }
    return (this.#ordered = audience);
  }

  /** Call it when `interests` has changed. */
  outdate(): void {
    if (this.#ordered?.followers) this.#ordered.followers = undefined;
    this.#ordered = undefined;
  }
}

/** The watchers of one key, by what makes a change concern them. */
interface KeyWatchers {
  change: Watchers | undefined;
  always: Watchers | undefined;
  follow: Watchers | undefined;
  /** No change concerns these two: rules of a waiting member, and rules that answer. */
  message: Watchers | undefined;
  answer: Watchers | undefined;
}

type WatchedKeys = Map<string, KeyWatchers>;

/** What decides whom a change concerns. */
export interface Comparison {
  readonly state: Slice;
  /** The old values that rules see. */
  readonly previous: Slice;
  /** The slice that the change replaces. */
  readonly stored: Slice | undefined;
  readonly hasSeveralInstances: boolean;
}

function kindOf({ isWaiting }: Interest, rule: Rule): keyof KeyWatchers {
  const { follows, always, catchUp, into, answers } = rule;
  if (answers) return 'answer';
  if (isWaiting && (catchUp || into)) return 'message';
  if (follows || into) return 'follow';
  return always ? 'always' : 'change';
}

function byOrder(first: Interest, second: Interest): number {
  return first.order - second.order;
}

function merge(audiences: readonly Audience[]): Audience | undefined {
  if (audiences.length < 2) return audiences[0];
  const merged: Interest[] = [];
  for (const audience of audiences) for (const interest of audience) merged.push(interest);
  return merged.sort(byOrder).filter((interest, index) => interest !== merged[index - 1]);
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

export class AudienceIndex {
  readonly #sources = new Map<string, WatchedKeys>();
  /** By source, the keys that have an `always` rule. */
  readonly #alwaysKeys = new Map<string, Set<string>>();

  add(interest: Interest, rule: Rule): void {
    let keys = this.#sources.get(rule.source);
    if (!keys) this.#sources.set(rule.source, (keys = new Map()));
    let kinds = keys.get(rule.key);
    if (!kinds) {
      kinds = {
        change: undefined,
        always: undefined,
        follow: undefined,
        message: undefined,
        answer: undefined,
      };
      keys.set(rule.key, kinds);
    }
    const watchers = (kinds[kindOf(interest, rule)] ??= new Watchers());
    if (kinds.always) addToGroup(this.#alwaysKeys, rule.source, rule.key);
    watchers.interests.add(interest);
    watchers.outdate();
  }

  remove(interest: Interest, rule: Rule): void {
    const keys = this.#sources.get(rule.source)!;
    const kinds = keys.get(rule.key)!;
    const watchers = kinds[kindOf(interest, rule)]!;
    watchers.interests.delete(interest);
    watchers.outdate();
    if (watchers.interests.size) return;
    if (watchers === kinds.always) removeFromGroup(this.#alwaysKeys, rule.source, rule.key);
    kinds[kindOf(interest, rule)] = undefined;
    const { change, always, follow, message, answer } = kinds;
    if (!(change ?? always ?? follow ?? message ?? answer)) keys.delete(rule.key);
    if (!keys.size) this.#sources.delete(rule.source);
  }

  has(source: string): boolean {
    return this.#sources.has(source);
  }

  /** Everyone whom a change of the source could concern, if anyone. */
  everyone(source: string): Audience | undefined {
    const audiences: Audience[] = [];
    for (const { change, always, follow } of this.#sources.get(source)?.values() ?? []) {
      for (const watchers of [change, always, follow])
        if (watchers) audiences.push(watchers.audience);
    }
    return merge(audiences);
  }

  /** Whom an event may concern, if anyone. */
  hearers(source: string, key: string): Audience | undefined {
    const kinds = this.#sources.get(source)?.get(key);
    if (!kinds) return undefined;
    const { change, always, follow, message } = kinds;
    if (!always && !follow && !message) return change?.audience;
    return merge(
      [change, always, follow, message].flatMap((some) => (some ? [some.audience] : [])),
    );
  }

  answerers(source: string, key: string): Audience | undefined {
    return this.#sources.get(source)?.get(key)?.answer?.audience;
  }

  /** Whom a change concerns, if anyone. */
  concerned(source: string, comparison: Comparison): Audience | undefined {
    const keys = this.#sources.get(source);
    if (!keys) return undefined;
    const { state, previous } = comparison;
    const audiences: Audience[] = [];
    const candidates = keys.size > FEW_KEYS ? this.#narrow(source, keys, comparison) : keys;
    for (const [key, { change, always, follow }] of candidates) {
      const now = getOwn(state, key);
      if (always) audiences.push(always.audience);
      if (follow && movesInStore(key, now, comparison)) audiences.push(follow.audience);
      if (change && (now !== getOwn(previous, key) || differsFromStore(key, now, comparison))) {
        audiences.push(change.audience);
      }
    }
    return merge(audiences);
  }

  /** Leaves out the watched keys that the change does not have, if they are the greater part. */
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
      const kinds = watched.get(key);
      if (kinds) narrowed.set(key, kinds);
    }
    return narrowed;
  }
}
