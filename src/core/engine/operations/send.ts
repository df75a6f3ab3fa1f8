/** Takes an event or a request to those who hear it. Neither reaches the store. */
import type { EventLog, ParsedRule, PendingRequest, SentKeys } from '../../protocol/index.js';
import { addToGroup } from '../../util/collections.js';
import { createError } from '../../util/errors.js';
import { kindOf } from '../../util/member-kind.js';
import { hasMethod } from '../../util/methods.js';
import { makeCall } from '../delivery/calls.js';
import { currentCause } from '../delivery/cause.js';
import { QueuedMessage } from '../delivery/change.js';
import {
  announceTurn,
  callByRules,
  callEach,
  callHandler,
  deliver,
  type Call,
} from '../delivery/delivery.js';
import { announceValue, checkInput } from '../delivery/into.js';
import { isPauseDue } from '../delivery/loop-guard.js';
import { addToDiff, type Matcher } from '../delivery/matching.js';
import { checkersOf, hasListeners, report } from '../delivery/report.js';
import type { Membership } from '../routing/membership.js';
import type { Recipients } from '../routing/subscription-index.js';
import { currentRulesOfKey, type Subscription } from '../routing/subscription.js';
import type { Engine } from '../state.js';
import { offerAtOnce } from './answers.js';

/** How many keys the tools can learn of. Senders' names and keys are unbounded, and the heap must not be. */
const MAX_SENT_KEYS = 1000;

/** How many events of one source the log is sure to keep. */
const MAX_LOGGED = 10_000;

function noteSentKey(
  sent: SentKeys,
  kind: 'events' | 'requests',
  source: string,
  key: string,
): void {
  if (sent.size >= MAX_SENT_KEYS || sent[kind].get(source)?.has(key)) return;
  addToGroup(sent[kind], source, key);
  sent.size++;
}

export function markEvents(log: EventLog): number {
  return (log.count ||= 1);
}

/** Waits behind the microtasks that the running code is yet to queue, in which a mount may end. */
function emptyLater({ bySource }: EventLog): void {
  // Fake timers hold `queueMicrotask` back, and the log would never be emptied.
  void Promise.resolve()
    .then()
    .then(() => bySource.clear());
}

/** Keeps an event for a moment, since a parent mounts after the child that has emitted it. */
function logEvent(engine: Engine, source: string, key: string, payload: unknown): void {
  const log = engine.data.eventLog;
  const { bySource } = log;
  if (!bySource.size) emptyLater(log);
  let recent = bySource.get(source);
  if (!recent) bySource.set(source, (recent = { events: [], lost: 0 }));
  const event = { number: ++log.count, source, key, payload, cause: currentCause(engine) };
  if (recent.events.push(event) < 2 * MAX_LOGGED) return;
  recent.lost = recent.events.splice(0, MAX_LOGGED).at(-1)!.number;
}

function hearsEvents({ answers, follows }: ParsedRule): boolean {
  return !answers && !follows;
}

function callByRulesOfKey(matcher: Matcher, subscription: Subscription, key: string): unknown {
  const rules = currentRulesOfKey(matcher.engine.members, subscription, key);
  // A value hook shows only state, though in 2.0.0 it has an ordinary rule.
  if (!rules.some(hearsEvents) || kindOf(subscription.member) === 'value') return undefined;
  return callByRules(matcher, subscription, rules);
}

const callHearer: Call = (matcher, subscription) => {
  const { key, payload } = matcher.change as QueuedMessage;
  if (subscription.plainKey === key && subscription.handler)
    return callHandler(matcher, subscription, addToDiff({}, key, payload));
  const { member, soleCall: rule } = subscription;
  if (!rule || !hasMethod(member, rule.method!))
    return callByRulesOfKey(matcher, subscription, key);
  // A subscription's only `call` skips the list of rules, which would take several times as long.
  if (matcher.checkers.size) checkInput(matcher, member, rule, payload);
  if (matcher.listeners.size) {
    announceValue(matcher, member, rule);
    announceTurn(matcher, subscription, undefined);
  }
  return makeCall(matcher, member, rule, payload);
};

function visitHearers(matcher: Matcher, hearers: Recipients): void {
  const { request } = matcher.change as QueuedMessage;
  callEach(matcher, hearers, callHearer);
  if (request) offerAtOnce(matcher, request);
}

function deliverMessage(engine: Engine, message: QueuedMessage, hearers: Recipients = []): void {
  deliver(engine, message, hearers, visitHearers);
  if (message.stopped) message.request?.fail('unanswered');
}

function queueMessage(
  engine: Engine,
  message: QueuedMessage,
  hearers: Recipients | undefined,
): void {
  const { queue } = engine;
  const push = (): void => queue.push(() => deliverMessage(engine, message, hearers));
  if (isPauseDue(message)) queue.drainLater(push);
  else queue.drain(push);
}

function withoutMounting({ mounting }: Engine, hearers: Recipients): Recipients {
  return hearers.filter(({ member }) => !mounting.has(member));
}

export function send(
  engine: Engine,
  source: string,
  key: string,
  payload: unknown,
  request: PendingRequest | undefined,
): void {
  const { store, queue, mounting } = engine;
  noteSentKey(engine.data.sentKeys, request ? 'requests' : 'events', source, key);
  const checkers = checkersOf(engine, source);
  if (checkers) for (const checker of checkers) checker.checkMessage(key, payload, request);
  if (engine.data.eventLog.count) logEvent(engine, source, key, payload);
  const all = engine.subscriptions.hearers(source, key);
  const hearers = all && mounting.size ? withoutMounting(engine, all) : all;
  if (!hearers && !request && !checkers && !hasListeners(engine)) return;

  const message = new QueuedMessage({ source, key, payload, request }, currentCause(engine), store);
  // Most events find the queue idle. Queueing them would make `emit` a third slower.
  if (isPauseDue(message) || !queue.holdIfIdle?.()) return queueMessage(engine, message, hearers);
  try {
    deliverMessage(engine, message, hearers);
  } finally {
    queue.release!();
  }
}

/** Brings a member that has mounted the events that were sent since its `eventMark`. */
export function replayEvents(engine: Engine, { member, subscriptions }: Membership): void {
  const { data, store, queue } = engine;
  const mark = member.eventMark!;
  member.eventMark = undefined;
  if (mark === data.eventLog.count) return;

  const missed = subscriptions.values().flatMap((subscription) => {
    const { source } = subscription;
    const { events = [], lost = 0 } = data.eventLog.bySource.get(source) ?? {};
    if (lost > mark) {
      const problem = `${source} sent more than ${MAX_LOGGED} events while ${member.name ?? 'an observer'} was mounting, so that observer has missed the earliest. Send fewer, or publish state.`;
      queue.push(() => report(engine, createError(problem)));
    }
    const recent = events.slice(events.findLastIndex(({ number }) => number <= mark) + 1);
    return recent
      .filter(({ key }) => subscription.get(key))
      .map((event) => ({ event, subscription }));
  });
  missed.sort((first, second) => first.event.number - second.event.number);

  for (const { event, subscription } of missed) {
    const message = new QueuedMessage({ ...event, catchUp: member }, event.cause, store);
    queue.push(() => deliverMessage(engine, message, [subscription]));
  }
}
