/** Protocol 3. How `strux/contracts` takes part, so that the engine holds none of its code. */
import type { Change, PendingRequest } from './deliveries.js';
import type { ParsedRule } from './members.js';
import type { Slice } from './state.js';

/** What a key of a contract can be. The last two belong to the name as an observer. */
export type KeyKind = 'state' | 'event' | 'request' | 'input' | 'method';

/**
 * Checks the values of one name against one contract. No method throws or changes a value. A report
 * is pushed to `queue`, so the caller has to drain that afterwards.
 */
export interface Checker {
  /** The contract's keys, by kind. */
  readonly listed: Readonly<Record<KeyKind, ReadonlyMap<string, unknown>>>;
  /** Called before `state` replaces `stored`, and before any observer sees it. */
  checkState(state: Slice, stored: Slice | undefined): void;
  /** Called before an event or a request is delivered. One request may come several times. */
  checkMessage(key: string, payload: unknown, request: PendingRequest | undefined): void;
  /** Called for each instance that gets `value` by `into`, or as a method's argument. */
  checkInput(input: string, value: unknown, from?: { rule: ParsedRule; change: Change }): void;
  /** Use what this returns in place of `result`. A query builder would run again for a second `then`. */
  checkResult(method: string, result: unknown): unknown;
}

/** Something that breaks a contract. */
export interface Breach {
  /** The whole report, without `[strux]`. */
  readonly message: string;
  /** The source and its key, unless the breach concerns only an observer's input. */
  readonly source?: string | undefined;
  readonly key?: string | undefined;
  readonly observer?: string | undefined;
}

/** One live call of `checkContracts`. */
export interface ContractCall {
  /** Called with the rules that have just been declared. Reports go to `queue`, as a checker's do. */
  checkRules(rules: Iterable<ParsedRule>): void;
  /** For the tools: the broken rules that are still declared, and the values that have failed. */
  breaches(): Breach[];
}
