/** The operations that take slices away: `clear`, `forget`, replacing the whole state, and resetting. */
import type { PublishDetails, Runtime, Slice, Slices } from '../../protocol/index.js';
import { hasState } from '../../util/member-kind.js';
import { getOwn } from '../../util/objects.js';
import {
  notifyRenderers,
  sharersOf,
  stopWithholding,
  syncAll,
  withhold,
} from '../delivery/at-write.js';
import { currentCause, queueWithCause, withCause } from '../delivery/cause.js';
import { QueuedChange } from '../delivery/change.js';
import { deliver } from '../delivery/delivery.js';
import { forgetLastSeen, noteClears } from '../delivery/last-seen.js';
import { notifySubscribers } from '../delivery/redux.js';
import { callMember, checkersOf, notify } from '../delivery/report.js';
import type { Recipients } from '../routing/subscription-index.js';
import { currentRules } from '../routing/subscription.js';
import type { Engine } from '../state.js';
import { queueCatchUp } from './catch-up.js';
import { leave, removeRules } from './join.js';

/**
 * Replaces or drops a slice, and returns the name's observers as they are now. An observer that joins
 * before a queued job runs may have read newer state, and must not get this older value.
 */
function overwrite(engine: Engine, name: string, slice: Slice | undefined): Recipients {
  engine.mirror.willWrite?.(name, slice);
  engine.store.write(name, slice);
  if (slice) engine.lagging.add(name);
  else engine.lagging.delete(name);
  stopWithholding(engine, name);
  return engine.subscriptions.everyone(name) ?? [];
}

/** Has the `into` rules follow a write that is no change, and so runs no other rule. */
function queueInto(engine: Engine, recipients: Recipients): void {
  for (const subscription of recipients) {
    queueCatchUp(engine, subscription, subscription.rules?.filter(({ into }) => into) ?? []);
  }
}

function notifyFollowers(engine: Engine, recipients: Recipients, slice: Slice | undefined): void {
  for (const subscription of recipients) {
    const { member, source } = subscription;
    for (const { follows, key } of currentRules(engine.members, subscription) ?? []) {
      if (follows)
        callMember(engine, member, source, () => member.follow!(slice && getOwn(slice, key)));
    }
  }
}

export function forget(engine: Engine, name: string): void {
  // Published later, the last write of a component that has just gone would bring the slice back.
  for (const publish of engine.data.lastWrites.get(name) ?? []) publish();
  if (!engine.store.get(name)) return;
  const present = overwrite(engine, name, undefined);
  queueInto(engine, present);
  queueWithCause(engine, () => {
    forgetLastSeen(engine, name, present.concat(engine.subscriptions.everyone(name) ?? []));
    notifyFollowers(engine, present, undefined);
    for (const { member } of present) {
      if (engine.members.has(member))
        callMember(engine, member, name, () => member.onForget?.(name));
    }
    notify(engine, ['forget', name]);
  });
  engine.queue.drain(() => {
    notifyRenderers(engine, present);
    notifySubscribers(engine);
  });
}

export function replaceState(engine: Engine, appState: Slices): void {
  const { store, queue } = engine;
  const written = new Map<string, Recipients>();
  for (const name of new Set([...store.names(), ...Object.keys(appState)])) {
    const slice = getOwn(appState, name);
    if (slice === store.get(name)) continue;
    if (slice)
      for (const checker of checkersOf(engine, name) ?? [])
        checker.checkState(slice, store.get(name));
    const present = overwrite(engine, name, slice);
    written.set(name, present);
    queueInto(engine, present);
    if (present.length) queueWithCause(engine, () => notifyFollowers(engine, present, slice));
  }
  queue.drain(() => {
    for (const name of written.keys()) syncAll(engine, sharersOf(engine, name));
    notifyRenderers(engine, [...written.values()].flat());
    notifySubscribers(engine);
  });
}

interface Clearing {
  readonly keepsSaved: boolean;
  readonly via?: PublishDetails['via'];
}

/** Drops a slice, and queues that as a change in which each key becomes `undefined`. */
function dropAsChange(engine: Engine, source: string, previous: Slice, details: Clearing) {
  const count = engine.data.clearCounts.get(source)!;
  const recipients = overwrite(engine, source, undefined);
  const facts = { source, state: {}, previous, isClear: true, details };
  const change = new QueuedChange(facts, currentCause(engine), engine.store);
  if (change.stopped) {
    engine.lagging.add(source);
    withhold(engine, change, previous, recipients);
  }
  engine.queue.push(() => {
    deliver(engine, change, recipients);
    // An observer that has left by now hears of the clear when it returns.
    const present = recipients.filter(({ member }) => engine.members.has(member));
    forgetLastSeen(engine, source, present);
    for (const { member } of present) noteClears(engine, member, source, count);
    withCause(engine, change, () => notify(engine, ['forget', source]));
  });
  return { change, recipients };
}

/** Returns a name's instances, its slice and its observers to where they began, as for a logout. */
export function clear(engine: Engine, name: string, clearing: Clearing): void {
  const { keepers, clearCounts, absentees } = engine.data;
  for (const call of Array.from(keepers.get(name) ?? [])) call.onClear(clearing.keepsSaved);
  clearCounts.set(name, (clearCounts.get(name) ?? 0) + 1);
  queueWithCause(engine, () => notify(engine, ['clear', name, clearing.keepsSaved]));
  const slice = engine.store.get(name);
  const dropped = slice && dropAsChange(engine, name, slice, clearing);
  engine.queue.drain(() =>
    withCause(engine, dropped?.change ?? currentCause(engine), () => {
      const absent = [...(absentees.get(name) ?? [])].flatMap((weak) => weak.deref() ?? []);
      syncAll(engine, [...(engine.instances.get(name) ?? []), ...absent]);
      if (!dropped) return;
      notifyRenderers(engine, dropped.recipients);
      notifySubscribers(engine);
    }),
  );
}

export function reset(engine: Engine, runtime: Runtime): void {
  const { current, requests, lastWrites, eventLog, names, sentKeys } = engine.data;
  for (const request of requests) request.drop();
  lastWrites.clear();
  eventLog.bySource.clear();
  // Without last seen values, the `into` rules do not return their keys to the initial state.
  current.memories = new WeakMap();
  // Go through the runtime, since a subscriber may load a newer engine on the way.
  for (const name of engine.store.names()) runtime.forget(name);
  current.memories = new WeakMap();
  for (const collection of [names, sentKeys.events, sentKeys.requests]) collection.clear();
  sentKeys.size = 0;
}

export function resetRules(engine: Engine): void {
  // `observe` has no unmount that would take its member away, and `wire` could revive it by name.
  for (const member of engine.members.keys()) if (!hasState(member)) leave(engine, member);
  removeRules(engine, engine.rules.all());
  const { declarations, contractCalls, checkers, warned, reported } = engine.data;
  for (const collection of [declarations, contractCalls, checkers, warned, reported])
    collection.clear();
}
