/** Checks the values of one name against its contract. */
import type {
  Breach,
  Change,
  Checker,
  Member,
  ParsedRule,
  PendingRequest,
  Slice,
} from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { isPromise, messageOf } from '../core/util/errors.js';
import { getOwn } from '../core/util/objects.js';
import type { Issue, Result, Schema } from './contract.js';
import { freezeDeeply } from './freeze.js';
import type { Listed } from './parse.js';
import type { Reporter } from './reporter.js';

/** Which value is being checked. `subject` opens the report, and also tells one report from another. */
interface Place extends Omit<Breach, 'message'> {
  readonly subject: string;
  /** Set for a key of the state, whose latest value decides whether it is broken. */
  readonly canHeal?: boolean;
  /** Set for a payload, since `true` then stands for one that was left out. */
  readonly mayBeOmitted?: boolean;
  readonly isMissing?: boolean;
}

function describeIssue({ message, path = [] }: Issue): string {
  const steps = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
  return steps.length ? `at ${steps.join('.')}: ${message}` : message;
}

/** Whether a component publishes without `key`, and no other instance of its name could bring the key. */
function isLeftOut(name: string, key: string): boolean {
  const instances = [...runtime.instancesOf(name)];
  const lacks = ({ published }: Member): boolean => !!published && !Object.hasOwn(published, key);
  const brings = (other: Member): boolean =>
    !lacks(other) && Object.hasOwn(other.initial ?? {}, key);
  return instances.some(lacks) && !instances.some(brings);
}

export class ValueChecker implements Checker {
  readonly listed: Listed;
  readonly #name: string;
  readonly #reporter: Reporter;
  readonly #freezes: boolean;
  /** The keys that have been checked as `undefined` since the slice last had them. */
  readonly #missing = new Set<string>();
  /** The state or the payload that each rule last took its input from. */
  readonly #lastInputs = new WeakMap<ParsedRule, Slice>();
  readonly #requests = new WeakSet<PendingRequest>();
  /** The latest check of each key of the state. An async schema may finish an earlier one after it. */
  readonly #latestChecks = new Map<string, Place>();

  constructor(name: string, listed: Listed, reporter: Reporter, freezes: boolean) {
    this.#name = name;
    this.listed = listed;
    this.#reporter = reporter;
    this.#freezes = freezes;
  }

  checkState(state: Slice, stored: Slice = {}): void {
    const source = this.#name;
    for (const [key, { payload: schema }] of this.listed.state) {
      const value = getOwn(state, key);
      const isMissing = !Object.hasOwn(state, key);
      if (isMissing) {
        if (this.#missing.has(key) || !isLeftOut(source, key)) continue;
        this.#missing.add(key);
      } else {
        this.#missing.delete(key);
        if (Object.hasOwn(stored, key) && Object.is(value, stored[key])) continue;
        if (this.#freezes) freezeDeeply(value);
      }
      this.#check(schema, value, {
        subject: `The value of ${source}.${key}`,
        source,
        key,
        canHeal: true,
        isMissing,
      });
    }
  }

  checkMessage(key: string, payload: unknown, request: PendingRequest | undefined): void {
    const { event, request: requests } = this.listed;
    const signature = requests.get(key) ?? event.get(key);
    if (!signature || (request && this.#requests.has(request))) return;
    const source = this.#name;
    if (this.#freezes) freezeDeeply(payload);
    this.#check(signature.payload, payload, {
      subject: `The payload of ${source}.${key}`,
      source,
      key,
      mayBeOmitted: true,
    });
    if (!request) return;
    this.#requests.add(request);
    // Every reply goes through `resolve`, whichever release has made the request, and also from a link.
    const resolve = request.resolve.bind(request);
    request.resolve = (reply) => {
      this.#check(signature.reply, reply, {
        subject: `The reply to ${source}.${key}`,
        source,
        key,
      });
      resolve(reply);
    };
  }

  checkInput(input: string, value: unknown, from?: { rule: ParsedRule; change: Change }): void {
    const { payload: schema } = this.listed.method.get(input) ?? this.listed.input.get(input) ?? {};
    if (!schema || (from && !this.#isNewInput(from.rule, from.change))) return;
    const { source, key, map } = from?.rule ?? {};
    const observer = this.#name;
    const subject = `The value that ${from ? `the rule for ${source}.${key}` : 'a test'} gives ${observer}.${input}`;
    const mayBeOmitted = from ? !map && 'payload' in from.change : this.listed.method.has(input);
    this.#check(schema, value, { subject, source, key, observer, mayBeOmitted });
  }

  checkResult(method: string, result: unknown): unknown {
    const schema = this.listed.method.get(method)?.reply;
    const place = { subject: `The result of ${this.#name}.${method}`, observer: this.#name };
    const check = (value: unknown): void => this.#check(schema, value, place);
    if (!isPromise(result)) {
      check(result);
      return result;
    }
    const promise = Promise.resolve(result);
    // The method's caller reports a rejection.
    promise.then(check, () => {});
    return promise;
  }

  /** Whether a rule's value is still unchecked. Every instance gets the same one, so the first stands for all. */
  #isNewInput(rule: ParsedRule, { state, catchUp }: Change): boolean {
    const last = this.#lastInputs.get(rule);
    this.#lastInputs.set(rule, state);
    return !last || !(last === state || (catchUp && Object.is(last[rule.key], state[rule.key])));
  }

  /** @param firstIssues What the schema has said of `true`, while `undefined` is tried in its place. */
  #check(
    schema: Schema | undefined,
    value: unknown,
    place: Place,
    firstIssues?: Result['issues'],
  ): void {
    if (!schema) return;
    const { subject, canHeal, mayBeOmitted, isMissing, ...where } = place;
    const { brokenValues } = this.#reporter;
    if (canHeal) this.#latestChecks.set(subject, place);
    const isOutdated = (): boolean => !!canHeal && this.#latestChecks.get(subject) !== place;
    const fail = (message: string, options?: ErrorOptions): void => {
      if (!isOutdated()) brokenValues.set(subject, { ...where, message });
      this.#reporter.reportOnce(subject, message, options);
    };
    const judge = ({ issues }: Result): void => {
      if (!issues && canHeal && !isOutdated()) brokenValues.delete(subject);
      if (!issues) return;
      if (mayBeOmitted && value === true) return this.#check(schema, undefined, place, issues);
      const said = Array.from(firstIssues ?? issues, describeIssue)
        .slice(0, 3)
        .join('; ');
      const what = isMissing ? 'is missing, which breaks' : 'breaks';
      fail(
        `${subject} ${what} the contract of ${this.#name} (${said}). Correct the code or the contract.`,
      );
    };
    const onThrow = (cause: unknown): void =>
      fail(`${subject} could not be checked, since its schema threw: ${messageOf(cause)}`, {
        cause,
      });
    try {
      const result = schema['~standard'].validate(value);
      if (isPromise(result)) void Promise.resolve(result).then(judge).catch(onThrow);
      else judge(result);
    } catch (error) {
      onThrow(error);
    }
  }
}
