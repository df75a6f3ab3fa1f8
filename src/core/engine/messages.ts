/** The way of an event or a request to those who hear it. It touches neither store nor memory. */
import { createError } from '../errors.js';
import type { PendingRequest } from '../protocol.js';
import { offerAtOnce } from './answers.js';
import { QueuedMessage } from './change.js';
import { callEach, handOut, runDelivery, type Call } from './delivery.js';
import { logEvent, MAX_LOGGED } from './event-log.js';
import { currentRule } from './interest.js';
import { valuesOfEvent } from './into.js';
import { report } from './listeners.js';
import { isPauseDue } from './loop-guard.js';
import { addToDiff } from './matching.js';
import type { Membership } from './membership.js';
import { noteSentKey } from './sent-keys.js';
import type { Engine } from './state.js';

const callHearer: Call = (matcher, interest) => {
  const { engine } = matcher;
  const message = matcher.change as QueuedMessage;
  const { key, payload } = message;
  const { member, handler, plainKey } = interest;
  // The commonest case, written out for speed.
  if (handler && plainKey === key && !engine.listeners.size) {
    return handler(message.appState, message.source, addToDiff({}, key, payload));
  }
  const rule = currentRule(engine.members, interest, key);
  // A member with `onForget` is a `useStruxValue`, of whichever release.
  if (!rule || rule.answers || rule.follows || member.onForget) return undefined;
  const values = rule.into ? valuesOfEvent(matcher, member, rule, payload) : undefined;
  const passes = !rule.into && matcher.validates(member, rule, payload, undefined);
  return handOut(
    matcher,
    interest,
    [rule],
    values,
    passes ? addToDiff({}, key, payload) : undefined,
  );
};

export function send(
  engine: Engine,
  source: string,
  key: string,
  payload: unknown,
  request: PendingRequest | undefined,
): void {
  const { store, queue, mounting } = engine;
  noteSentKey(engine.sentKeys, request ? 'requests' : 'events', source, key);
  logEvent(engine.eventLog, source, key, payload, engine.current.cause);
  const all = engine.audiences.hearers(source, key);
  const hearers = mounting.size ? all?.filter(({ member }) => !mounting.has(member)) : all;
  if (!hearers && !request && !engine.listeners.size) return;

  const facts = { source, key, payload, request, isHandOver: false };
  const message = new QueuedMessage(facts, engine.current.cause, store);
  const job = (): void => {
    runDelivery(engine, message, (matcher) => {
      if (hearers) callEach(matcher, hearers, callHearer);
      if (request) offerAtOnce(matcher, request);
    });
    if (message.stopped) request?.fail('unanswered');
    store.unpin();
  };
  if (isPauseDue(message)) return queue.drainLater(() => queue.push(job));
  queue.push(job);
  queue.drain();
}

/** Brings a member that has mounted the events that were sent since its `eventMark`. */
export function replayEvents(engine: Engine, { member, interests }: Membership): void {
  const { eventLog, store, queue } = engine;
  const mark = member.eventMark!;
  member.eventMark = undefined;
  engine.mounting.delete(member);
  if (mark === eventLog.count) return;

  const missed = interests.values().flatMap((interest) => {
    const { events = [], lost = 0 } = eventLog.bySource.get(interest.source) ?? {};
    if (lost > mark) {
      const problem = `${interest.source} sent more than ${MAX_LOGGED} events while ${member.name ?? 'an observer'} was mounting, so that observer has missed the earliest. Send fewer, or publish state.`;
      queue.push(() => report(engine, createError(problem)));
    }
    const recent = events.slice(events.findLastIndex(({ number }) => number <= mark) + 1);
    return recent.filter(({ key }) => interest.get(key)).map((event) => ({ event, interest }));
  });
  missed.sort((first, second) => first.event.number - second.event.number);

  for (const { event, interest } of missed) {
    const facts = { ...event, request: undefined, isHandOver: false, catchUp: member };
    const message = new QueuedMessage(facts, event.cause, store);
    queue.push(() => {
      runDelivery(engine, message, (matcher) => callEach(matcher, [interest], callHearer));
      store.unpin();
    });
  }
}
