/** Hands each request to one observer: the first that joined of those whose `answer` rule passes. */
import type { PendingRequest } from '../protocol.js';
import type { Audience } from './audience.js';
import { QueuedMessage } from './change.js';
import { runDelivery } from './delivery.js';
import { currentRule, type Interest } from './interest.js';
import { notify } from './listeners.js';
import { addToDiff, type Matcher } from './matching.js';
import type { Engine } from './state.js';

/** What the queued jobs of `queueOffers` have to do. */
export interface Offers {
  jobs: number;
  /** The interests with a new `answer` rule. Older ones have refused the waiting requests already. */
  readonly newcomers: Set<Interest>;
  /** The requests that have come since, which nobody has been offered yet. */
  readonly unoffered: Set<PendingRequest>;
}

function isOpen({ status }: PendingRequest): boolean {
  return status === 'new' || status === 'waiting';
}

function answerersOf({ audiences }: Engine, { source, key }: PendingRequest): Audience {
  return audiences.answerers(source, key) ?? [];
}

function offer(matcher: Matcher, request: PendingRequest, answerers: Audience): void {
  const { engine, change } = matcher;
  const { source, key, payload } = request;
  for (const interest of answerers) {
    const { member, handler } = interest;
    const rule = currentRule(engine.members, interest, key);
    if (!isOpen(request)) return;
    if (!rule?.answers) continue;
    // An instance without a handler would swallow the request.
    const canAnswer = !member.instance || member.instance.componentTakesState != null;
    const passes = canAnswer && matcher.validates(member, rule, payload, undefined);
    // The validator may have aborted the request, or made its own observer leave.
    const takes = passes && isOpen(request) && engine.members.has(member);
    if (takes && request.needsGrant) return request.claim!();
    const diff = takes ? addToDiff({}, key, payload) : undefined;
    if (engine.listeners.size) notify(engine, ['turn', change, member, [rule], diff]);
    if (!diff) continue;
    return request.take(() => {
      try {
        return handler!(change.appState, source, diff);
      } catch (error) {
        // The request's rejection is the report.
        notify(engine, ['error', change, member, error]);
        throw error;
      }
    });
  }
}

function offerToLinks(engine: Engine, request: PendingRequest, isNew: boolean): void {
  if (isOpen(request)) notify(engine, ['untaken', request, isNew]);
}

/** Offers a new request, unless older ones are about to be. If nobody takes it, it waits. */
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

function offerWaiting(engine: Engine, request: PendingRequest, answerers: Audience): void {
  const { source, key, payload, cause } = request;
  if (!answerers.length || !isOpen(request)) return;
  const facts = { source, key, payload, request, isHandOver: true };
  const message = new QueuedMessage(facts, cause, engine.store);
  runDelivery(engine, message, (matcher) => offer(matcher, request, answerers));
  // An offer that was refused has set nothing off, and is no step towards a loop.
  if (isOpen(request) && !message.stopped) message.origin.changes--;
  if (message.stopped) request.fail('unanswered');
  engine.store.unpin();
}

export function offerAgain(engine: Engine, request: PendingRequest): void {
  engine.queue.push(() => {
    offerWaiting(engine, request, answerersOf(engine, request));
    offerToLinks(engine, request, false);
    request.wait();
  });
  engine.queue.drain();
}

function makeOffers(engine: Engine, offers: Offers): void {
  const newcomers = [...offers.newcomers].sort((first, second) => first.order - second.order);
  for (const request of Array.from(engine.requests)) {
    // An answer may have brought another answerer, whose own job starts over.
    if (offers.jobs) return;
    const { source, key } = request;
    const isNewFor = (interest: Interest): boolean =>
      interest.source === source && !!currentRule(engine.members, interest, key)?.answers;
    const isFirstOffer = offers.unoffered.delete(request);
    offerWaiting(
      engine,
      request,
      isFirstOffer ? answerersOf(engine, request) : newcomers.filter(isNewFor),
    );
  }
  if (!offers.jobs) engine.offers = undefined;
}

/** Call it once a new answerer's catching up is queued. The last such job makes the offers. */
export function queueOffers(engine: Engine, interests: readonly Interest[]): void {
  const offers = (engine.offers ??= { jobs: 0, newcomers: new Set(), unoffered: new Set() });
  for (const interest of interests) offers.newcomers.add(interest);
  offers.jobs++;
  engine.queue.push(() => {
    if (!--offers.jobs) makeOffers(engine, offers);
  });
}
