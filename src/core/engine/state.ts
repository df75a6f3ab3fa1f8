/** All that one engine knows. Its operations are functions of this object. */
import type {
  Handover,
  Member,
  Mirror,
  Owner,
  Queue,
  Rule,
  RuntimeData,
  Withheld,
} from '../protocol.js';
import type { Offers } from './answers.js';
import { AudienceIndex } from './audience.js';
import { IntoOrder } from './into-order.js';
import type { Membership } from './membership.js';
import { RuleTable } from './rule-table.js';
import { SliceStore } from './store.js';

/** The runtime's fields that the engine uses as they are. */
type SharedData = Pick<
  RuntimeData,
  | 'current'
  | 'names'
  | 'listeners'
  | 'errorListeners'
  | 'declarations'
  | 'requests'
  | 'sentKeys'
  | 'absentees'
  | 'keepers'
  | 'clearCounts'
  | 'warned'
  | 'reported'
  | 'eventLog'
  | 'lastWrites'
>;

export interface Engine extends SharedData {
  // Like those, these outlive the engine: a newer one goes on with them.
  readonly queue: Queue;
  readonly mirror: Mirror;
  readonly withheld: Map<string, Withheld>;
  readonly members: Map<Member, Membership>;

  // These are its own, and a newer engine builds them anew.
  readonly store: SliceStore;
  readonly rules: RuleTable;
  readonly audiences: AudienceIndex;
  readonly intoOrder: IntoOrder;
  /** The members that the rules of each class and name apply to. */
  readonly membersByOwner: Map<Owner, Set<Membership>>;
  /** By source, the members that remember something of it for a rule that they no longer have. */
  readonly unwired: Map<string, Set<Membership>>;
  /** The live instances of each name, and those of them that share their state. */
  readonly instances: Map<string, Set<Member>>;
  readonly sharers: Map<string, Set<Member>>;
  /** Sources whose observers may have missed a change. The next one visits them all. */
  readonly lagging: Set<string>;
  /** Once a newer engine has taken over, its indexes no longer see who joins and leaves. */
  isRetired: boolean;
  /** How many members have joined so far, which gives each its place in the order of delivery. */
  joins: number;
  /** How many members have a `renderOrder`. */
  renderers: number;
  /** The members that have joined and still have an `eventMark`. They get their events from the log. */
  readonly mounting: Set<Member>;
  /** Set while the waiting requests are about to be offered to new answerers. */
  offers: Offers | undefined;
}

export function createState(
  data: RuntimeData,
  { appState, queue, mirror, lagging, withheld }: Handover,
): Engine {
  return {
    current: data.current,
    queue,
    mirror,
    withheld,
    members: data.members as Map<Member, Membership>,
    names: data.names,
    listeners: data.listeners,
    errorListeners: data.errorListeners,
    declarations: data.declarations,
    requests: data.requests,
    sentKeys: data.sentKeys,
    absentees: data.absentees,
    keepers: data.keepers,
    clearCounts: data.clearCounts,
    warned: data.warned,
    reported: data.reported,
    eventLog: data.eventLog,
    lastWrites: data.lastWrites,

    store: new SliceStore(appState),
    rules: new RuleTable(
      data.rulesByOwner as Map<Owner, Set<Rule>>,
      data.rulesBySource as Map<string, Set<Rule>>,
    ),
    audiences: new AudienceIndex(),
    intoOrder: new IntoOrder(),
    membersByOwner: new Map(),
    unwired: new Map(),
    instances: new Map(),
    sharers: new Map(),
    lagging: new Set(lagging),
    isRetired: false,
    joins: 0,
    renderers: 0,
    mounting: new Set(),
    offers: undefined,
  };
}
