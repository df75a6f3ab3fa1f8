/** Reports an observer's code that failed, naming the observer and the source. */
import { attempt, wrapThrown } from '../errors.js';
import type { Change, Member, Rule } from '../protocol.js';
import { withCause } from './cause.js';
import { notify, report } from './listeners.js';
import type { Engine } from './state.js';

function nameOf(member: Member): string {
  return member.name ?? 'An observer';
}

function handlerOf(member: Member, source: string): string {
  return member.follow ? `A subscriber for ${source}` : `${nameOf(member)}'s handler for ${source}`;
}

export function reportValidator(
  engine: Engine,
  change: Change,
  member: Member,
  rule: Rule,
  error: unknown,
): void {
  report(engine, wrapThrown(`${nameOf(member)}'s rule for ${rule.source}.${rule.key}`, error));
  notify(engine, ['error', change, member, error, rule]);
}

export function reportHandler(
  engine: Engine,
  change: Change,
  member: Member,
  error: unknown,
): void {
  reportMember(engine, member, change.source, error);
  notify(engine, ['error', change, member, error]);
}

/** Reports it if `result` rejects. What an `onError` listener then publishes continues the chain. */
export function reportIfRejected(
  engine: Engine,
  change: Change,
  member: Member,
  result: PromiseLike<unknown>,
): void {
  const culprit = handlerOf(member, change.source);
  result.then(undefined, (error: unknown) => {
    engine.queue.push(() =>
      withCause(engine, change, () => {
        report(engine, wrapThrown(culprit, error));
        notify(engine, ['rejected', change, member, error]);
      }),
    );
    engine.queue.drain();
  });
}

export function reportMember(engine: Engine, member: Member, source: string, error: unknown): void {
  report(engine, wrapThrown(handlerOf(member, source), error));
}

/** Calls a member outside a delivery, and reports what that throws or rejects with. */
export function callMember(
  engine: Engine,
  member: Member,
  source: string,
  call: () => unknown,
): void {
  const { cause } = engine.current;
  attempt(call, (error) =>
    withCause(engine, cause, () => reportMember(engine, member, source, error)),
  );
}
