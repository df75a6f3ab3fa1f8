/**
 * The interface that separately built copies of Strux share; docs/protocol.md describes it.
 * Releases add to it and never change or remove what is here.
 */
import type { Store } from 'redux';

/** The published state of one source. Never changed once handed out. */
export type Slice = Readonly<Record<string, unknown>>;

/** The whole store: one slice for each name. */
export type Slices = Readonly<Record<string, Slice>>;

export type MemberHandler = (appState: Slices, source: string, diff: Slice) => unknown;

export interface ComponentClass {
  readonly name: string;
  readonly struxName?: string | undefined;
  readonly struxKeys?: readonly string[] | undefined;
  readonly struxPublishInitial?: boolean | undefined;
  readonly struxShared?: boolean | undefined;
}

/** A mounted component, hook or plain observer. */
export interface Member {
  name?: string | undefined;
  /** A member without a handler is a state hook, to which only rules with `into` apply. */
  readonly handler?: MemberHandler | undefined;
  /** Protocol 2. Takes the value for a rule that `follows`, which may be the one that it has. */
  follow?(value: unknown): unknown;
  /** Protocol 2. Only `observe` and `select` have it: the function that their caller was given. */
  readonly endSubscription?: (() => void) | undefined;
  /**
   * Protocol 2. Marks a follower that renders what `getShownSlice` gives. Its `follow` is also
   * called, with no value, before any subscriber or handler, one of which may flush a render, and by this order.
   */
  readonly renderOrder?: number | undefined;
  /** Protocol 2. It follows a key for a `Keeper`, so tools do not count it as an observer. */
  readonly isSaver?: boolean | undefined;
  /**
   * Called from the queue when a source in the member's rules is dropped, or has a change that
   * concerns the member and in which no key passes. That is how an `always` rule can tell that its
   * key has left the store.
   */
  readonly onForget?: ((source: string) => void) | undefined;
  /** The instance of a component class. Its `constructor` leads to the class's rules. */
  readonly instance?: { componentTakesState?: unknown } | undefined;
  /** While true, its `catchUp` and `into` rules hear only events, and it answers no request. */
  readonly waiting?: boolean | undefined;
  /** Protocol 2. While true, it has yet to commit what it got on joining, and answers no request. */
  readonly settling?: boolean | undefined;
  /** Protocol 2. Sets its state for the rules with `into`. Without it, the values go into `diff`. */
  fill?(values: Slice): void;
  /** Protocol 2. The same for one key, where that is quicker. */
  fillKey?(key: string, value: unknown): void;
  /** Protocol 2. It leaves `into` to a state hook of its name, and so holds it back while `settling`. */
  readonly yieldsInto?: boolean | undefined;
  /** Protocol 2. Its published keys belong to its name, so `sync` is called at each write. */
  readonly isShared?: boolean | undefined;
  /** Protocol 2. Brings its state in line with its name: with a `clear`, and if shared the slice. */
  sync?(): void;
  /** Protocol 2. Its whole initial state, once that is known. */
  readonly initialState?: Slice | undefined;
  /** The part of the initial state that the member may publish, once that is known. */
  initial?: Slice | undefined;
  /** What the member last published, if it has. */
  published?: Slice | undefined;
}

/** What the runtime knows of a member that has joined. */
export interface MemberRecord {
  /** The rules in force for it. The array is replaced when they change. */
  readonly rules: readonly Rule[];
  /** Protocol 2. Those of them that name `source`. */
  rulesFor(source: string): readonly Rule[];
  /** Protocol 2. Whether a rule is left out because the member is `settling`. */
  readonly isHoldingBack: boolean;
}

/** Whom a rule is for: a class and its subclasses, every member of a name, or one member. */
export type Owner = ComponentClass | string | Member;

export interface Rule {
  readonly owner: Owner;
  /** `JSON.stringify([source, key])`. */
  readonly id: string;
  readonly source: string;
  readonly key: string;
  readonly always: boolean;
  readonly validator: true | ((now: unknown, before: unknown) => unknown);
  readonly catchUp: boolean;
  /**
   * Protocol 2. The rule follows the key's value in the store, whoever's old values say otherwise,
   * and also when the slice is dropped. It goes to the member's `follow`, and not to its handler.
   */
  readonly follows?: boolean | undefined;
  /** Protocol 2. The rule follows the key's value in the store into this key of the observer. */
  readonly into?: string | undefined;
  readonly map?: ((value: unknown) => unknown) | undefined;
  /** With `into`, what stands for the rule in `memories`, in place of its `id`. */
  readonly intoId?: string | undefined;
  /** Protocol 2. The rule takes requests, and hears nothing else. */
  readonly answers?: boolean | undefined;
}

export type RequestCode = 'unanswered' | 'timeout' | 'failed' | 'too-many' | 'disconnected';

export type RequestStatus = 'new' | 'waiting' | 'taken' | 'answered' | 'failed' | 'dropped';

/**
 * Protocol 2. A request that has yet to settle. The copy that made it keeps its promise, timer and
 * limit, so that the engine needs none of that code. A call that does not fit its status does nothing.
 */
export interface PendingRequest {
  readonly source: string;
  readonly key: string;
  readonly payload: unknown;
  readonly status: RequestStatus;
  /** The change that the code which asked was reacting to. */
  readonly cause: Cause | undefined;
  /** The link that it came over, if any. Each has its own limit of waiting requests. */
  readonly via: object | undefined;
  /** Once it has failed, what it rejected with. */
  readonly error: unknown;
  /** It is another end's, and may not be taken until that end has granted it. */
  readonly needsGrant?: boolean | undefined;
  /** Asks for that grant, since there is a taker. It is offered again once it has it. */
  claim?(): void;
  /** Whether it has asked, and waits for nothing but the grant. */
  readonly isClaimed?: boolean | undefined;
  /** Nobody has taken it. A new request goes into `requests`. */
  wait(): void;
  /** Settles it with what `answer` returns or throws. Without one, the taker has to settle it. */
  take(answer?: () => unknown): void;
  /** Its taker has not run it after all, so it is offered again. */
  giveBack(): void;
  resolve(reply: unknown): void;
  /** @param explanation Follows the request's name in the error, in place of the code's own words. */
  fail(code: RequestCode, cause?: unknown, explanation?: string): void;
  /** It is never handed over, and never settles. */
  drop(): void;
}

/** The tally that all changes descending from one fresh change share. */
export interface Origin {
  changes: number;
  /** Set once the loop guard has reported this origin. */
  stopped?: boolean;
  /** Protocol 2. The chain began with the report of a loop. */
  readonly isReport?: boolean;
}

/** A step in a chain of changes. */
export interface Cause {
  readonly source: string;
  readonly cause: Cause | undefined;
  /** The number of steps back to the fresh change, which has 0. */
  readonly depth: number;
  readonly origin: Origin;
  readonly stopped?: boolean;
}

export interface Change extends Cause {
  readonly state: Slice;
  /** The old values that rules see. */
  readonly previous: Slice;
  /** The store right after the change. Reading it builds it, so read it before `'settled'` ends. */
  readonly appState: Slices;
  /** True if the loop guard keeps this change from its observers. */
  readonly stopped: boolean;
  /** Set when this is no new state, but this one member catching up. */
  readonly catchUp: Member | undefined;
  /** Protocol 2. Set when this is the slice being dropped by `clear`. Its `state` is then empty. */
  readonly isClear?: boolean | undefined;
  /** Protocol 2. As its publisher's `Intent` has them. */
  readonly isUnsaved?: Intent['isUnsaved'];
  readonly via?: Intent['via'];
}

/**
 * Protocol 2. An event or a request, which travels like a change and is never stored. Its `state` is
 * `{ [key]: payload }`. A waiting request is handed over as another message, which has `isHandOver`.
 */
export interface Message extends Change {
  readonly key: string;
  readonly payload: unknown;
  readonly request: PendingRequest | undefined;
  readonly isHandOver: boolean;
}

/**
 * Listeners are called from the delivery queue, so in order and never re-entrantly. They ignore
 * types that they do not know.
 */
export type RuntimeEvent =
  /** A change is about to be delivered. */
  | [type: 'change', change: Change]
  /** Protocol 2. So is a message. The events that follow have it in place of a change. */
  | [type: 'message', message: Message]
  /** Protocol 2. A rule with `into` has a value for its observer. */
  | [type: 'filled', change: Change, member: Member, rule: Rule]
  /** Protocol 2. A request has come to this status, though by now it may have another. */
  | [type: 'request', request: PendingRequest, status: RequestStatus]
  /** Protocol 2. No observer has taken a request, so a link may. `isNew` while it is being heard. */
  | [type: 'untaken', request: PendingRequest, isNew: boolean]
  /** Protocol 2. A name is cleared. If it had a slice, a change with `isClear` and `'forget'` follow. */
  | [type: 'clear', name: string, keepsSaved: boolean]
  /** Protocol 2. A validator has refused its key. */
  | [type: 'refused', change: Change, member: Member, rule: Rule]
  /** A validator (of `rule`) or a handler threw. */
  | [type: 'error', change: Change, member: Member, error: unknown, rule?: Rule | undefined]
  /** Those of `rules` that name the source have been checked. If there is a `diff`, its handler is called next. */
  | [type: 'turn', change: Change, member: Member, rules: readonly Rule[], diff: Slice | undefined]
  /** A change has reached all of its observers. */
  | [type: 'settled', change: Change]
  /** Protocol 2. An async handler has rejected, some time after its change settled. */
  | [type: 'rejected', change: Change, member: Member, error: unknown]
  /** A slice was dropped. */
  | [type: 'forget', name: string];

export type Listener = (event: RuntimeEvent) => void;

/** What a publisher knows of its change beyond the values. */
export interface Intent {
  /** Whether it has set this key on purpose, even if to the value that it had. */
  names(key: string): boolean;
  /** Whether a key's value is one that nobody should save, such as a default that only fills it. */
  readonly isUnsaved?: ((key: string) => boolean) | undefined;
  /** Set if the values were read from storage: at the start, or after another tab has written. */
  readonly via?: 'storage' | 'tab' | undefined;
}

/** The part of `localStorage` that `persist` needs. */
export interface TextStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
}

/** Protocol 2. One live call of `persist`. Its keys are shared by every instance of its name. */
export interface Keeper {
  readonly keys: readonly string[];
  /** The browser's own go by these names, also if the caller has passed the object. */
  readonly storage: 'local' | 'session' | TextStorage;
  readonly prefix: string | undefined;
  /** False while storage fails, or holds data that it must not touch. Nothing tells when it changes. */
  readonly isSaving: boolean;
  /** The values that it has read or saved. An instance takes those that the slice lacks. */
  readonly saved: Slice;
  /** Called at once by `clear`, before any instance returns to its initial state. It never throws. */
  onClear(keepsSaved: boolean): void;
  /** Called when an instance of protocol 1 joins under its name. */
  onOldInstance(): void;
  /** Writes what is pending, and ends the call. */
  stop(): void;
  /** Ends the call without touching storage. */
  abandon(): void;
}

/** The names that one open link carries. */
export interface LinkedNames {
  readonly send: readonly string[];
  readonly receive: readonly string[];
}

/** Protocol 2. By source, the keys that have been sent. It stops growing at a `size` of 1,000. */
export interface SentKeys {
  readonly events: Map<string, Set<string>>;
  readonly requests: Map<string, Set<string>>;
  size: number;
}

/** Copies of protocol 1 hold this object and assign its fields, so it is never replaced. */
export interface Current {
  /** The change that the running code reacts to. New changes descend from it. */
  cause?: Cause | undefined;
  /** Protocol 2. The cause that `holdCause` has made current, and the one that it stands in for. */
  held?: { readonly cause: Cause; readonly outer: Cause | undefined } | undefined;
  /** For each member, the value that each of its `catchUp` rules last saw, by rule id. */
  memories: WeakMap<Member, Map<string, unknown>>;
}

/** Runs jobs in order, and never one inside another. */
export interface Queue {
  push(job: () => void): void;
  /** Runs `work` with the queue held, and then the queue, unless an outer call will. */
  drain(work?: () => void): void;
  /** Runs `work` with the queue held, and the queue in a microtask, unless an outer call will. */
  drainLater(work: () => void): void;
}

/** The Redux store behind `store`. It is only kept up to date while it has subscribers. */
export interface Mirror {
  readonly redux: Pick<Store<Slices>, 'dispatch' | 'subscribe'>;
  subscribers: number;
  /** Only on a store that protocol 1 made. Called before each write, and may add to `subscribers`. */
  willWrite?(name: string, slice: Slice | undefined): void;
}

/** What renderers go on showing of a source, since the loop guard has paused or stopped a change. */
export interface Withheld {
  readonly slice: Slice | undefined;
  readonly isStopped: boolean;
}

/** What a newer engine needs of the one that it replaces, beyond the runtime's fields. */
export interface Handover {
  readonly appState: Slices;
  /** It is kept, because it may be running, or paused, at that moment. */
  readonly queue: Queue;
  readonly mirror: Mirror;
  /** The sources whose observers may have missed a change. */
  readonly lagging: Iterable<string>;
  /** It is kept, because the job of a paused change ends its entry. */
  readonly withheld: Map<string, Withheld>;
}

/** The fields that stay the same objects, whichever engine runs. */
export interface RuntimeData {
  /** The action `{ type: 'strux', appState }` replaces the state and runs no rule. */
  readonly store: Store<Slices>;
  readonly current: Current;
  /** Jobs that wait for their turn. */
  readonly queue: Array<() => void>;
  /** Every declared rule, oldest first, including overridden ones. No set is empty. */
  readonly rulesByOwner: ReadonlyMap<Owner, ReadonlySet<Rule>>;
  readonly rulesBySource: ReadonlyMap<string, ReadonlySet<Rule>>;
  /** The members that have joined, in that order. */
  readonly members: ReadonlyMap<Member, MemberRecord>;
  /** The first 1,000 names that members have joined under. */
  readonly names: Set<string | undefined>;
  readonly listeners: Set<Listener>;
  /** The class names that a copy has warned about. */
  readonly warned: Set<string>;
  /** The open links. The first link creates it. */
  links?: Set<LinkedNames>;
  /** Protocol 2. The prefix of each name's last `persist`, live or not. The first call creates it. */
  prefixes?: Map<string, string | undefined>;

  /** Protocol 2. While there is one, `report` goes to these. */
  readonly errorListeners: Set<(error: Error) => unknown>;
  /** Protocol 2. For each `id` of a `wire` or `observe` call, the function that takes it back. */
  readonly declarations: Map<string, () => void>;
  /** Protocol 2. The requests that wait for an answerer, oldest first. */
  readonly requests: Set<PendingRequest>;
  /** Protocol 2. What has been sent as an event or a request, for tools that come later. */
  readonly sentKeys: SentKeys;
  /** Protocol 2. By name, instances whose state can be read while they are away. `clear` syncs them too. */
  readonly absentees: Map<string, Set<WeakRef<Member>>>;
  /** Protocol 2. The live calls of `persist`, by name. No set is empty. */
  readonly keepers: Map<string, Set<Keeper>>;
  /** Protocol 2. How often each name has been cleared, by which absent members know of it. */
  readonly clearCounts: Map<string, number>;
  /** Protocol 2. `wire` calls these once its rules are in force. They never throw. */
  readonly wireListeners: Set<() => void>;
}

/** The fields that a newer engine replaces. Call them on the runtime, and keep none. */
export interface RuntimeOperations {
  /** The newest protocol that this runtime speaks. */
  readonly protocol: number;
  /** The oldest protocol that this runtime speaks. */
  readonly oldestProtocol: number;

  /** Starts delivering to a member. Call it again after changing `name` or `waiting`. */
  join(member: Member): void;
  leave(member: Member): void;
  /** Runs `work` with the queue held, and then the queue, unless an outer call will. */
  drain(work: () => void): void;
  /** Protocol 1's `publish`. */
  commit(source: string, state: Slice, previous: Slice): void;
  /** Protocol 1's `addRules` and `removeRules`. */
  declare(rules: readonly Rule[], inForce: boolean): void;
  /** Calls each listener. Only call it from a job. */
  emit(...event: RuntimeEvent): void;

  // Protocol 2 adds the rest.

  /** Orders the engines of one protocol. */
  readonly revision: number;
  /** Retires this engine. Jobs that it has queued go by `members` from then on. */
  handOver(): Handover;

  getSlice(name: string): Slice | undefined;
  /** The same, but for writes that the loop guard holds back. Rendering those would go round it. */
  getShownSlice(name: string): Slice | undefined;
  getState(): Slices;
  /** The live instances of a name. */
  instancesOf(name: string): Iterable<Member>;
  /**
   * Replaces a slice at once, and delivers the change in its turn.
   *
   * @param previous The publisher's own old values.
   */
  publish(source: string, state: Slice, previous: Slice, intent?: Intent): void;
  /** Drops a slice. Present observers start over with it. */
  forget(name: string): void;
  /** Drops a slice as a change, and returns the name's instances to their initial state. */
  clear(name: string): void;
  /** The same, but what `persist` has saved stays, here and across links. */
  clearInMemory(name: string): void;
  /** Delivers an event in its turn. A request is then handed to its answerer, or told to wait. */
  send(source: string, key: string, payload: unknown, request?: PendingRequest): void;
  /** Does the same for a request that nobody is to hear, or to hear again. */
  offer(request: PendingRequest): void;
  /** Replaces every slice. Only rules that follow the store hear of it. */
  replaceState(appState: Slices): void;
  /** Drops every slice, memory and waiting request. */
  reset(): void;

  /** Puts rules in force. A member's own count from its next `join`. */
  addRules(rules: readonly Rule[]): void;
  removeRules(rules: readonly Rule[]): void;
  /** Removes every rule, and every observer that is no instance of a class. */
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
}

export interface Runtime extends RuntimeData, RuntimeOperations {}
