/** All that one engine knows. Its operations are functions of this object. */
import type {
  Current,
  Handover,
  Listener,
  Member,
  Mirror,
  Owner,
  Queue,
  Rule,
  RuntimeData,
} from '../protocol.js';
import { AudienceIndex } from './audience.js';
import type { Membership } from './membership.js';
import { RuleTable } from './rule-table.js';
import { SliceStore } from './store.js';

export interface Engine {
  // These outlive the engine: other copies hold them, and a newer engine goes on with them.
  readonly current: Current;
  readonly queue: Queue;
  readonly mirror: Mirror;
  readonly members: Map<Member, Membership>;
  readonly names: Set<string | undefined>;
  readonly listeners: Set<Listener>;
  readonly errorListeners: Set<(error: Error) => unknown>;
  readonly declarations: Map<string, () => void>;
  readonly warned: Set<string>;

  // These are its own, and a newer engine builds them anew.
  readonly store: SliceStore;
  readonly rules: RuleTable;
  readonly audiences: AudienceIndex;
  /** The members that the rules of each class and name apply to. */
  readonly membersByOwner: Map<Owner, Set<Membership>>;
  /** By source, the members that remember something of it for a rule that they no longer have. */
  readonly unwired: Map<string, Set<Membership>>;
  /** How many live instances each name has. */
  readonly instanceCounts: Map<string, number>;
  /** Sources whose observers may have missed a change. The next one visits them all. */
  readonly lagging: Set<string>;
  /** How many members have joined so far, which gives each its place in the order of delivery. */
  joins: number;
}

export function createState(
  data: RuntimeData,
  { appState, queue, mirror, lagging }: Handover,
): Engine {
  return {
    current: data.current,
    queue,
    mirror,
    members: data.members as Map<Member, Membership>,
    names: data.names,
    listeners: data.listeners,
    errorListeners: data.errorListeners,
    declarations: data.declarations,
    warned: data.warned,

    store: new SliceStore(appState),
    rules: new RuleTable(
      data.rulesByOwner as Map<Owner, Set<Rule>>,
      data.rulesBySource as Map<string, Set<Rule>>,
    ),
    audiences: new AudienceIndex(),
    membersByOwner: new Map(),
    unwired: new Map(),
    instanceCounts: new Map(),
    lagging: new Set(lagging),
    joins: 0,
  };
}
