/** The index from source and key to observers, so that a change visits only whom it concerns. */
import { getOwn } from '../own.js';
import type { Member, Rule, Slice } from '../protocol.js';
import { setGrouped } from './groups.js';
import { peek } from './store.js';

/** One stay of a member, from joining to leaving. Once it has ended, it has no rules. */
export interface Stay {
  readonly member: Member;
  readonly order: number;
  rules: readonly Rule[];
}

interface Bucket extends Set<Stay> {
  /** A snapshot that queued changes can hold while members come and go. */
  ordered?: Stay[] | undefined;
}

/** The bucket of `always` rules. No real key is empty. */
const EVERY_CHANGE = '';

const index = new Map<string, Map<string, Bucket>>();

/** Adds a stay to the index under each of its rules, or takes it out. */
export function setIndexed(stay: Stay, isIndexed: boolean): void {
  for (const { source, key, always } of stay.rules) {
    const buckets = index.get(source) ?? new Map<string, Bucket>();
    const bucket: Bucket = setGrouped(buckets, always ? EVERY_CHANGE : key, stay, isIndexed);
    bucket.ordered = undefined;
    if (buckets.size) index.set(source, buckets);
    else index.delete(source);
  }
}

function inJoinOrder(stays: Set<Stay>): Stay[] {
  return [...stays].sort((first, second) => first.order - second.order);
}

/** Whom a change concerns, if anyone. It has to be asked before the change is stored. */
export function audienceOf(
  source: string,
  state: Slice,
  previous: Slice,
): readonly Stay[] | undefined {
  const buckets = index.get(source);
  if (!buckets) return undefined;
  // This differs from `previous` when instances share a name. No rule fires for that difference,
  // but observers that catch up have to remember it.
  const stored = getOwn(peek(), source) ?? previous;
  const groups: Stay[][] = [];
  for (const [key, bucket] of buckets) {
    const now = getOwn(state, key);
    if (key === EVERY_CHANGE || now !== getOwn(previous, key) || now !== getOwn(stored, key)) {
      groups.push((bucket.ordered ??= inJoinOrder(bucket)));
    }
  }
  return groups.length > 1 ? inJoinOrder(new Set(groups.flat())) : groups[0];
}
