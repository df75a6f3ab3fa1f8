/** Hands each request to one observer: the first that joined of those whose `answer` rule passes. */
import type { PendingRequest } from '../protocol.js';
import { QueuedMessage } from './change.js';
import { runDelivery } from './delivery.js';
import { currentRule } from './interest.js';
import { notify } from './listeners.js';
import { addToDiff, type Matcher } from './matching.js';
import type { Engine } from './state.js';

function isOpen({ status }: PendingRequest): boolean {
  return status === 'new' || status === 'waiting';
}

function offer(matcher: Matcher, request: PendingRequest): void {
  const { engine, change } = matcher;
  const { source, key, payload } = request;
  for (const interest of engine.audiences.answerers(source, key) ?? []) {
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
  if (!matcher.engine.offersDue) {
    offer(matcher, request);
    offerToLinks(matcher.engine, request, true);
  }
  request.wait();
}

function offerWaiting(engine: Engine, request: PendingRequest): void {
  const { source, key, payload, cause } = request;
  if (!engine.audiences.answerers(source, key)) return;
  const facts = { source, key, payload, request, isHandOver: true };
  const message = new QueuedMessage(facts, cause, engine.store);
  runDelivery(engine, message, (matcher) => offer(matcher, request));
  if (message.stopped) request.fail('unanswered');
  engine.store.unpin();
}

export function offerAgain(engine: Engine, request: PendingRequest): void {
  engine.queue.push(() => {
    if (isOpen(request)) offerWaiting(engine, request);
    offerToLinks(engine, request, false);
    request.wait();
  });
  engine.queue.drain();
}

/** Call it once a new answerer's catching up is queued. The last such job makes the offers. */
export function queueOffers(engine: Engine): void {
  engine.offersDue++;
  engine.queue.push(() => {
    if (--engine.offersDue) return;
    for (const request of Array.from(engine.requests)) {
      // An answer may have brought another answerer, whose own job goes on from here.
      if (engine.offersDue) return;
      if (isOpen(request)) offerWaiting(engine, request);
    }
  });
}
