/** All that one engine knows. The engine's operations are functions of this object. */
import type {
  Handover,
  Member,
  Mirror,
  Owner,
  PendingRequest,
  Queue,
  RuntimeData,
  Withheld,
} from '../protocol/index.js';
import { IntoOrder } from './routing/into-order.js';
import type { Membership } from './routing/membership.js';
import { RuleTable } from './routing/rule-table.js';
import { SubscriptionIndex } from './routing/subscription-index.js';
import type { Subscription } from './routing/subscription.js';
import { SliceStore } from './store/slices.js';

/** The work that is queued to offer the waiting requests to new answerers. */
export interface Offers {
  jobs: number;
  /** The subscriptions with a new `answer` rule. Older ones have refused the waiting requests already. */
  readonly newcomers: Set<Subscription>;
  /** The requests that were made in the meantime, which no answerer has been offered yet. */
  readonly unoffered: Set<PendingRequest>;
}

export interface Engine {
  // A newer engine goes on with these objects.
  readonly data: RuntimeData;
  readonly queue: Queue;
  readonly mirror: Mirror;
  readonly withheld: Map<string, Withheld>;
  /** `data.members`, with this engine's kind of record. */
  readonly members: Map<Member, Membership>;

  // A newer engine builds the rest anew.
  readonly store: SliceStore;
  readonly rules: RuleTable;
  readonly subscriptions: SubscriptionIndex;
  readonly intoOrder: IntoOrder;
  /** The members that the rules of each class and name apply to. */
  readonly membersByOwner: Map<Owner, Set<Membership>>;
  /** By source, the members that have a last seen value for a rule that has been taken back. */
  readonly unwired: Map<string, Set<Membership>>;
  /** The live instances of each name. `sharers` has those that share all of their state. */
  readonly instances: Map<string, Set<Member>>;
  readonly sharers: Map<string, Set<Member>>;
  /** The sources whose observers may have missed a change. The next change visits all observers. */
  readonly lagging: Set<string>;
  /** The `waiting` members that have an `eventMark`. They get their events from the log. */
  readonly mounting: Set<Member>;
  /** True once a newer engine has taken over. This engine's indexes are then out of date. */
  isRetired: boolean;
  /** How many members have joined so far, which gives each its place in the order of delivery. */
  joins: number;
  /** How many members have a `renderOrder`. */
  renderers: number;
  /** How many members have `methods`. */
  methodSets: number;
  offers: Offers | undefined;
}

export function createState(data: RuntimeData, handover: Handover): Engine {
  return {
    data,
    queue: handover.queue,
    mirror: handover.mirror,
    withheld: handover.withheld,
    members: data.members as Map<Member, Membership>,

    store: new SliceStore(handover.appState),
    rules: new RuleTable(data),
    subscriptions: new SubscriptionIndex(),
    intoOrder: new IntoOrder(),
    membersByOwner: new Map(),
    unwired: new Map(),
    instances: new Map(),
    sharers: new Map(),
    lagging: new Set(handover.lagging),
    mounting: new Set(),
    isRetired: false,
    joins: 0,
    renderers: 0,
    methodSets: 0,
    offers: undefined,
  };
}
