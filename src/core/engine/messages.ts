/** The way of an event or a request to those who hear it. It touches neither store nor memory. */
import type { PendingRequest } from '../protocol.js';
import { offerAtOnce } from './answers.js';
import { QueuedMessage } from './change.js';
import { callEach, handOut, runDelivery, type Call } from './delivery.js';
import { currentRule } from './interest.js';
import { valuesOfEvent } from './into.js';
import { isPauseDue } from './loop-guard.js';
import { addToDiff } from './matching.js';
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
  const { store, queue } = engine;
  noteSentKey(engine.sentKeys, request ? 'requests' : 'events', source, key);
  const hearers = engine.audiences.hearers(source, key);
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
