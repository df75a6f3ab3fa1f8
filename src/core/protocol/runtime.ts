/** The object that all copies on a page work through. */
import type { Store } from 'redux';
import type { Checker, ContractCall } from './contracts.js';
import type { EventLog, Listener, PendingRequest, RuntimeEvent } from './deliveries.js';
import type { Handover } from './handover.js';
import type {
  Condition,
  IntoPreview,
  Member,
  MemberRecord,
  Owner,
  ParsedRule,
  PersistCall,
} from './members.js';
import type { Cause, PublishDetails, Slice, Slices } from './state.js';

/** The names that one open link carries. */
export interface LinkedNames {
  readonly send: readonly string[];
  readonly receive: readonly string[];
}

/** Protocol 2. By source, the keys that have been sent. The record stops growing at a `size` of 1,000. */
export interface SentKeys {
  readonly events: Map<string, Set<string>>;
  readonly requests: Map<string, Set<string>>;
  size: number;
}

/** Copies of protocol 1 hold this object and assign its fields, so it is never replaced. */
export interface Current {
  /** The change that the running code reacts to. New changes continue its chain. */
  cause?: Cause | undefined;
  /** Protocol 2. The cause that `holdCause` has made current, and the cause to return to. */
  held?: { readonly cause: Cause; readonly outer: Cause | undefined } | undefined;
  /** For each member, the value that each of its `catchUp` rules last saw, by rule id. */
  memories: WeakMap<Member, Map<string, unknown>>;
}

/** The fields that stay the same objects, whichever engine runs. */
export interface RuntimeData {
  /** The action `{ type: 'strux', appState }` replaces the state and runs no rule. */
  readonly store: Store<Slices>;
  readonly current: Current;
  /** Jobs that wait for their turn. */
  readonly queue: Array<() => void>;
  /** Every declared rule, oldest first, including overridden ones. No set is empty. */
  readonly rulesByOwner: ReadonlyMap<Owner, ReadonlySet<ParsedRule>>;
  readonly rulesBySource: ReadonlyMap<string, ReadonlySet<ParsedRule>>;
  /** The members that have joined, in that order. */
  readonly members: ReadonlyMap<Member, MemberRecord>;
  /** The first 1,000 names that members have joined under. */
  readonly names: Set<string | undefined>;
  readonly listeners: Set<Listener>;
  /** The class names that a copy has warned about. */
  readonly warned: Set<string>;
  /** The open links. The first link creates the set. */
  links?: Set<LinkedNames>;
  /** Protocol 2. The prefix of each name's last `persist`, live or not. The first call creates the map. */
  prefixes?: Map<string, string | undefined>;

  /** Protocol 2. The listeners of `onError`. While there is any, `report` goes only to them. */
  readonly errorListeners: Set<(error: Error) => unknown>;
  /** Protocol 2. For each `id` of a `wire`, `observe` or `exposeMethods` call, the function that takes it back. */
  readonly declarations: Map<string, () => void>;
  /** Protocol 2. The requests that wait for an answerer, oldest first. */
  readonly requests: Set<PendingRequest>;
  /** Protocol 2. What has been sent as an event or a request, for tools that come later. */
  readonly sentKeys: SentKeys;
  /** Protocol 2. By name, instances whose state can be read while they are away. `clear` syncs them too. */
  readonly absentees: Map<string, Set<WeakRef<Member>>>;
  /** Protocol 2. The live calls of `persist`, by name. No set is empty. */
  readonly keepers: Map<string, Set<PersistCall>>;
  /** Protocol 2. How often each name has been cleared, so that an absent member can learn of a clear. */
  readonly clearCounts: Map<string, number>;
  /** Protocol 2. `wire` calls these functions once its rules are in force. They must not throw. */
  readonly wireListeners: Set<() => void>;

  /** Protocol 3. The ids of the problems that are told only once a page, apart from `warned`. */
  readonly reported: Set<string>;
  /** Protocol 3. The recent events, for the members that are mounting. */
  readonly eventLog: EventLog;
  /** Protocol 3. By name, the functions that publish the last writes of components that have gone. */
  readonly lastWrites: Map<string, Set<() => void>>;
  /** Protocol 3. The live calls of `checkContracts`, and by name their checkers. No set of those is empty. */
  readonly contractCalls: Set<ContractCall>;
  readonly checkers: Map<string, Set<Checker>>;
}

/** The fields that a newer engine replaces. Call them on the runtime, and keep none. */
export interface RuntimeOperations {
  /** The newest protocol that this runtime speaks. */
  readonly protocol: number;
  /** The oldest protocol that this runtime speaks. */
  readonly oldestProtocol: number;

  /** Starts delivering to a member. Call again after changing `name` or `waiting`. */
  join(member: Member): void;
  leave(member: Member): void;
  /** Runs `work` with the queue held, and then the queue, unless an outer call will. */
  drain(work: () => void): void;
  /** Protocol 1's `publish`. */
  commit(source: string, state: Slice, previous: Slice): void;
  /** Protocol 1's `addRules` and `removeRules`. */
  declare(rules: readonly ParsedRule[], inForce: boolean): void;
  /** Calls each listener. Call only from a job. */
  emit(...event: RuntimeEvent): void;

  // Protocol 2 adds the rest.

  /** Orders the engines of one protocol. */
  readonly revision: number;
  /** Retires this engine. Jobs that this engine has queued go by `members` from then on. */
  handOver(): Handover;

  getSlice(name: string): Slice | undefined;
  /** Like `getSlice`, without the writes that the loop guard holds back. Render from this one. */
  getShownSlice(name: string): Slice | undefined;
  getState(): Slices;
  /** The live instances of a name. */
  instancesOf(name: string): Iterable<Member>;
  /**
   * Replaces a slice at once, and delivers the change in its turn.
   *
   * @param previous The publisher's own old values.
   */
  publish(source: string, state: Slice, previous: Slice, details?: PublishDetails): void;
  /** Drops a slice. The observers that are present forget what they have seen of it. */
  forget(name: string): void;
  /** Drops a slice as a change, and returns the name's instances to their initial state. */
  clear(name: string, via?: PublishDetails['via']): void;
  /** Like `clear`, but what `persist` has saved stays, here and across links. */
  clearInMemory(name: string): void;
  /** Delivers an event in its turn. A request is then handed to its answerer, or told to wait. */
  send(source: string, key: string, payload: unknown, request?: PendingRequest): void;
  /** Hands a request to its answerer, and lets no ordinary rule hear it. */
  offer(request: PendingRequest): void;
  /** Replaces every slice. Only followers and `into` rules get the new values. */
  replaceState(appState: Slices): void;
  /** Drops every slice, memory and waiting request. */
  reset(): void;

  /** Puts rules in force. A member's own rules count from its next `join`. */
  addRules(rules: readonly ParsedRule[]): void;
  removeRules(rules: readonly ParsedRule[]): void;
  /** Removes every rule and contract, and every observer that is no instance of a class. */
  resetRules(): void;

  /** Runs `job` once all that is queued now has been delivered. */
  enqueue(job: () => void): void;
  /** Hands an error to the page, without interrupting the caller. */
  report(error: Error): void;

  /** Runs `work` so that the changes that it makes descend from `cause`. */
  withCause(cause: Cause | undefined, work: () => void): void;
  /** For work that cannot be wrapped: `cause` holds until `releaseCause`, or the next microtask. */
  holdCause(cause: Cause | undefined): void;
  releaseCause(): void;

  // Protocol 3 adds the rest.

  /**
   * Checks what a user has written, and throws a `TypeError` if that is malformed. Nothing is put in force.
   *
   * @param observer The observer's name in an error.
   */
  parseRules(owner: Owner, observer: string, rules: unknown, options: unknown): ParsedRule[];
  createRule(owner: Owner, source: string, key: string, condition: Condition): ParsedRule;
  /** What `into` would set for a member that has yet to join. Its rules remember the values as seen. */
  previewInto(member: Member): IntoPreview | undefined;
  /** Returns a number for a member's `eventMark`. */
  markEvents(): number;
}

export interface Runtime extends RuntimeData, RuntimeOperations {}
