/** The index from source and key to observers, so that a change visits only whom it concerns. */
import { getOwn } from '../own.js';
import type { Member, Rule, Slice } from '../protocol.js';
import { setGrouped } from './groups.js';

/** One stay of a member, from joining to leaving. */
export interface Stay {
  readonly order: number;
  rules: readonly Rule[];
  watches: readonly Watch[];
}

/** One member's rules for one source. It is replaced, never edited, when the rules change. */
export interface Watch {
  readonly member: Member;
  readonly stay: Stay;
  readonly source: string;
  readonly rules: readonly Rule[];
  active?: boolean;
}

interface Bucket extends Set<Watch> {
  /** A snapshot that queued changes can hold while members come and go. */
  ordered?: Watch[] | undefined;
}

/** The bucket of `always` rules. No real key is empty. */
const EVERY_CHANGE = '';

const index = new Map<string, Map<string, Bucket>>();

/** Adds a watch to the index, or takes it out. */
export function setActive(watch: Watch, active: boolean): void {
  const buckets = index.get(watch.source) ?? new Map<string, Bucket>();
  watch.active = active;
  for (const rule of watch.rules) {
    const bucket: Bucket = setGrouped(
      buckets,
      rule.always ? EVERY_CHANGE : rule.key,
      watch,
      active,
    );
    bucket.ordered = undefined;
  }
  if (buckets.size) index.set(watch.source, buckets);
  else index.delete(watch.source);
}

function inJoinOrder(watches: Set<Watch>): Watch[] {
  return [...watches].sort((first, second) => first.stay.order - second.stay.order);
}

/**
 * The watches that a change concerns, if any. `stored` is the slice that it replaces, which differs
 * from `previous` when instances share a name. No rule fires for that difference, but observers
 * that catch up have to remember it.
 */
export function audienceOf(
  source: string,
  state: Slice,
  previous: Slice,
  stored: Slice = previous,
): readonly Watch[] | undefined {
  const groups: Watch[][] = [];
  for (const [key, bucket] of index.get(source) ?? []) {
    const now = getOwn(state, key);
    if (key === EVERY_CHANGE || now !== getOwn(previous, key) || now !== getOwn(stored, key)) {
      groups.push((bucket.ordered ??= inJoinOrder(bucket)));
    }
  }
  return groups.length > 1 ? inJoinOrder(new Set(groups.flat())) : groups[0];
}

/**
 * A queued change keeps the watches of its own time. If one has been replaced since, its keys
 * follow the member's present rules, and there are none once the member has left.
 */
export function rulesInForce(watch: Watch): readonly Rule[] {
  return watch.active
    ? watch.rules
    : watch.stay.rules.filter((rule) => watch.rules.some((old) => old.id === rule.id));
}
