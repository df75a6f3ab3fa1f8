/**
 * The interface that separately built copies of Strux share; docs/protocol.md describes it.
 * Releases add to it and never change or remove what is here.
 */
import type { Store } from 'redux';

export const PROTOCOL = 1;

/** The published state of one source. Never changed once handed out. */
export type Slice = Readonly<Record<string, unknown>>;

/** The whole store: one slice for each name. */
export type Slices = Readonly<Record<string, Slice>>;

export type MemberHandler = (appState: Slices, source: string, diff: Slice) => void;

export interface ComponentClass {
  readonly name: string;
  readonly struxName?: string | undefined;
  readonly struxKeys?: readonly string[] | undefined;
  readonly struxPublishInitial?: boolean | undefined;
}

/** A mounted component, hook or plain observer. */
export interface Member {
  name?: string | undefined;
  /** A member without a handler only publishes, and no rule applies to it. */
  readonly handler?: MemberHandler | undefined;
  /**
   * Called from the queue when a source in the member's rules is dropped, or has a change that
   * concerns the member and in which no key passes. That is how an `always` rule can tell that its
   * key has left the store.
   */
  readonly onForget?: ((source: string) => void) | undefined;
  /** The instance of a component class. Its `constructor` leads to the class's rules. */
  readonly instance?: { componentTakesState?: unknown } | undefined;
  /** While true, the member's `catchUp` rules are left out. */
  waiting?: boolean | undefined;
  /** The part of the initial state that the member may publish, once that is known. */
  initial?: Slice | undefined;
  /** What the member last published, if it has. */
  published?: Slice | undefined;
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
}

/** The tally that all changes descending from one fresh change share. */
export interface Origin {
  changes: number;
  /** Set once the loop guard has reported this origin. */
  stopped?: boolean;
}

/** A link in a chain of changes. */
export interface Cause {
  readonly source: string;
  readonly cause: Cause | undefined;
  /** The number of links back to the fresh change, which has 0. */
  readonly depth: number;
  readonly origin: Origin;
  readonly stopped?: boolean;
}

export interface Change extends Cause {
  readonly state: Slice;
  /** The old values that rules see. */
  readonly previous: Slice;
  readonly appState: Slices;
  /** True if the loop guard keeps this change from its observers. */
  readonly stopped: boolean;
  /** Set when this is no new state, but this one member catching up. */
  readonly catchUp: Member | undefined;
}

/**
 * Listeners are called from the delivery queue, so in order and never re-entrantly. They ignore
 * types that they do not know, and do not throw.
 */
export type RuntimeEvent =
  /** A change is about to be delivered. */
  | [type: 'change', change: Change]
  /** A validator (of `rule`) or a handler threw. */
  | [type: 'error', change: Change, member: Member, error: unknown, rule?: Rule | undefined]
  /** Those of `rules` that name the source have been checked. If there is a `diff`, its handler is called next. */
  | [type: 'turn', change: Change, member: Member, rules: readonly Rule[], diff: Slice | undefined]
  /** A change has reached all of its observers. */
  | [type: 'settled', change: Change]
  /** A slice was dropped. */
  | [type: 'forget', name: string];

export type Listener = (event: RuntimeEvent) => void;

/** The names that one open link carries. */
export interface LinkedNames {
  readonly send: readonly string[];
  readonly receive: readonly string[];
}

/** The part of the runtime that any copy may assign. */
export interface Current {
  /** The change that the running code reacts to. New changes descend from it. */
  cause?: Cause | undefined;
  /** For each member, the value that each of its `catchUp` rules last saw, by rule id. */
  memories: WeakMap<Member, Map<string, unknown>>;
}

export interface Runtime {
  /** The newest protocol that this runtime speaks. */
  readonly protocol: number;
  /** The oldest protocol that this runtime speaks. */
  readonly oldestProtocol: number;
  /** The action `{ type: 'strux', appState }` replaces the state and runs no rule. */
  readonly store: Store<Slices>;
  readonly current: Current;

  /** Replaces a slice at once, and delivers the change in its turn. */
  commit(source: string, state: Slice, previous: Slice): void;
  /** Jobs that wait for their turn. */
  readonly queue: Array<() => void>;
  /** Runs `work` with the queue held, and then the queue, unless an outer call will. */
  drain(work: () => void): void;

  /** Puts rules in force, or takes them back. A member's own rules count from its next `join`. */
  declare(rules: readonly Rule[], inForce: boolean): void;
  /** Every declared rule, oldest first, including overridden ones. No set is empty. */
  readonly rulesByOwner: ReadonlyMap<Owner, ReadonlySet<Rule>>;
  readonly rulesBySource: ReadonlyMap<string, ReadonlySet<Rule>>;

  /** Starts delivering to a member. Call it again after changing `name` or `waiting`. */
  join(member: Member): void;
  leave(member: Member): void;
  /** The members that have joined, in that order, each with the rules in force for it. */
  readonly members: ReadonlyMap<Member, { readonly rules: readonly Rule[] }>;
  /** The first 1,000 names that members have joined under. */
  readonly names: Set<string | undefined>;

  readonly listeners: Set<Listener>;
  /** Calls each listener. Only call it from a job. */
  emit(...event: RuntimeEvent): void;
  /** The class names that a copy has warned about. */
  readonly warned: Set<string>;
  /** The open links. The first link creates it. */
  links?: Set<LinkedNames>;
}
