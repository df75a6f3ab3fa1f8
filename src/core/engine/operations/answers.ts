/** Hands each request to one observer: the first that joined, of those whose `answer` rule passes. */
import type { Member, ParsedRule, PendingRequest } from '../../protocol/index.js';
import { kindOf } from '../../util/member-kind.js';
import { describeMethod, hasMethod, runMethod } from '../../util/methods.js';
import { checkResult } from '../delivery/calls.js';
import { QueuedMessage } from '../delivery/change.js';
import { announceTurn, deliver } from '../delivery/delivery.js';
import { checkInput } from '../delivery/into.js';
import { addToDiff, type Matcher } from '../delivery/matching.js';
import { checkersOf, notify } from '../delivery/report.js';
import type { Recipients } from '../routing/subscription-index.js';
import { byOrder, currentRulesOfKey, type Subscription } from '../routing/subscription.js';
import type { Engine, Offers } from '../state.js';

function isOpen({ status }: PendingRequest): boolean {
  return status === 'new' || status === 'waiting';
}

function answerersOf({ subscriptions }: Engine, { source, key }: PendingRequest): Recipients {
  return subscriptions.answerers(source, key) ?? [];
}

function answerRuleOf({ members }: Engine, subscription: Subscription, key: string) {
  return currentRulesOfKey(members, subscription, key).find(({ answers }) => answers);
}

/** An instance without a handler would swallow the request. */
function canAnswer(member: Member, { method }: ParsedRule): boolean {
  if (method) return hasMethod(member, method);
  return kindOf(member) !== 'class' || member.instance!.componentTakesState != null;
}

function replyOfMethod(
  matcher: Matcher,
  member: Member,
  rule: ParsedRule,
  payload: unknown,
): unknown {
  const { map } = rule;
  const argument = map ? map(payload) : payload;
  checkInput(matcher, member, rule, argument);
  const result = runMethod(member, rule.method!, argument);
  return checkResult(matcher.engine, member, rule, result);
}

function offer(matcher: Matcher, request: PendingRequest, answerers: Recipients): void {
  const { engine, change } = matcher;
  const { source, key, payload } = request;
  for (const subscription of answerers) {
    const { member, handler } = subscription;
    const rule = answerRuleOf(engine, subscription, key);
    if (!isOpen(request)) return;
    if (!rule) continue;
    const { method } = rule;
    const passes = canAnswer(member, rule) && matcher.validates(member, rule, payload, undefined);
    // The validator may have aborted the request, or made its own observer leave.
    const takes = passes && isOpen(request) && engine.members.has(member);
    if (takes && request.needsGrant) return request.claim!();
    const diff = takes && !method ? addToDiff({}, key, payload) : undefined;
    if (takes && method) notify(engine, ['called', change, member, rule]);
    announceTurn(matcher, subscription, diff, [rule]);
    if (!takes) continue;
    const answer = (): unknown => {
      try {
        return diff
          ? handler!(change.appState, source, diff)
          : replyOfMethod(matcher, member, rule, payload);
      } catch (error) {
        // Do not report the error, since the request rejects with it.
        notify(engine, ['error', change, member, error, undefined, method]);
        throw error;
      }
    };
    return request.take(
      answer,
      method && describeMethod(member.name, method) + (rule.map ? ", or its rule's map," : ''),
    );
  }
}

function offerToLinks(engine: Engine, request: PendingRequest, isNew: boolean): void {
  if (isOpen(request)) notify(engine, ['untaken', request, isNew]);
}

/** Offers a new request, unless older requests are about to be offered. An untaken request waits. */
export function offerAtOnce(matcher: Matcher, request: PendingRequest): void {
  const { engine } = matcher;
  if (engine.offers) {
    engine.offers.unoffered.add(request);
  } else {
    offer(matcher, request, answerersOf(engine, request));
    offerToLinks(engine, request, true);
  }
  request.wait();
}

function offerWaiting(engine: Engine, request: PendingRequest, answerers: Recipients): void {
  const { source, key, payload, cause } = request;
  if (!answerers.length || !isOpen(request)) return;
  const facts = { source, key, payload, request, isHandOver: true };
  const message = new QueuedMessage(facts, cause, engine.store);
  deliver(engine, message, answerers, (matcher) => offer(matcher, request, answerers));
  // An offer that was refused has set nothing off, and is no step towards a loop.
  if (isOpen(request) && !message.stopped) message.origin.changes--;
  if (message.stopped) request.fail('unanswered');
}

export function offerAgain(engine: Engine, request: PendingRequest): void {
  // A request that has waited at the other end of a link comes here without `send`.
  for (const checker of checkersOf(engine, request.source) ?? [])
    checker.checkMessage(request.key, request.payload, request);
  engine.queue.push(() => {
    offerWaiting(engine, request, answerersOf(engine, request));
    offerToLinks(engine, request, false);
    request.wait();
  });
  engine.queue.drain();
}

function makeOffers(engine: Engine, offers: Offers): void {
  const newcomers = [...offers.newcomers].sort(byOrder);
  for (const request of Array.from(engine.data.requests)) {
    // An answer may have brought another answerer, whose own job starts over.
    if (offers.jobs) return;
    const { source, key } = request;
    const isNewFor = (subscription: Subscription): boolean =>
      subscription.source === source && !!answerRuleOf(engine, subscription, key);
    const isFirstOffer = offers.unoffered.delete(request);
    offerWaiting(
      engine,
      request,
      isFirstOffer ? answerersOf(engine, request) : newcomers.filter(isNewFor),
    );
  }
  if (!offers.jobs) engine.offers = undefined;
}

/** Call once a new answerer's catching up is queued. The last such job makes the offers. */
export function queueOffers(engine: Engine, subscriptions: readonly Subscription[]): void {
  const offers = (engine.offers ??= { jobs: 0, newcomers: new Set(), unoffered: new Set() });
  for (const subscription of subscriptions) offers.newcomers.add(subscription);
  offers.jobs++;
  engine.queue.push(() => {
    if (!--offers.jobs) makeOffers(engine, offers);
  });
}
