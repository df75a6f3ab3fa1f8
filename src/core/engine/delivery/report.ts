/** Tells the page what has gone wrong, and tells listeners what the engine does. Nothing here throws. */
import type { Change, Member, ParsedRule, RuntimeEvent } from '../../protocol/index.js';
import { attempt, wrapThrown } from '../../util/errors.js';
import { describeMethod } from '../../util/methods.js';
import type { Engine } from '../state.js';
import { currentCause, queueWithCause, withCause } from './cause.js';

function reportAsUncaught(error: Error): void {
  try {
    (globalThis.reportError ?? console.error)(error);
  } catch (refusal) {
    // Some test set-ups make `console.error` throw. That has to fail the test, but not the queue.
    queueMicrotask(() => {
      throw refusal;
    });
  }
}

export function report({ data: { errorListeners } }: Engine, error: Error): void {
  if (!errorListeners.size) reportAsUncaught(error);
  // Copy the set, so that a listener which adds itself again is not called for ever.
  for (const listener of new Set(errorListeners)) {
    attempt(
      () => errorListeners.has(listener) && listener(error),
      (thrown) =>
        reportAsUncaught(wrapThrown(`An onError listener for "${error.message}"`, thrown)),
    );
  }
}

/** Whether a tool or a link is listening. Ask first where building an event would slow a delivery. */
export function hasListeners({ data }: Engine): boolean {
  return data.listeners.size > 0;
}

export function notify(engine: Engine, event: RuntimeEvent): void {
  for (const listener of engine.data.listeners) {
    try {
      listener(event);
    } catch (error) {
      report(engine, wrapThrown('A listener', error));
    }
  }
}

function nameOf(member: Member): string {
  return member.name ?? 'An observer';
}

function handlerOf(member: Member, source: string, method?: string): string {
  if (method) return `${describeMethod(member.name, method)} for ${source}`;
  return member.follow ? `A subscriber for ${source}` : `${nameOf(member)}'s handler for ${source}`;
}

/** Reports that a member has thrown: in the validator or `map` of `rule`, or in `method`, or else in its handler. */
export function reportFailure(
  engine: Engine,
  change: Change,
  member: Member,
  error: unknown,
  rule?: ParsedRule,
  method?: string,
): void {
  const culprit = rule
    ? `${nameOf(member)}'s rule for ${rule.source}.${rule.key}`
    : handlerOf(member, change.source, method);
  report(engine, wrapThrown(culprit, error));
  notify(engine, ['error', change, member, error, rule, method]);
}

/** Reports an async handler or `method` that rejects. What an `onError` listener then publishes continues the chain. */
export function reportIfRejected(
  engine: Engine,
  change: Change,
  member: Member,
  result: PromiseLike<unknown>,
  method?: string,
): void {
  const culprit = handlerOf(member, change.source, method);
  result.then(undefined, (error: unknown) => {
    const tell = (): void => {
      report(engine, wrapThrown(culprit, error));
      notify(engine, ['rejected', change, member, error, method]);
    };
    engine.queue.drain(() => queueWithCause(engine, tell, change));
  });
}

/** Calls a member outside a delivery, and reports what the call throws or rejects with. */
export function callMember(
  engine: Engine,
  member: Member,
  source: string,
  call: () => unknown,
): void {
  const cause = currentCause(engine);
  attempt(call, (error) =>
    withCause(engine, cause, () => report(engine, wrapThrown(handlerOf(member, source), error))),
  );
}
