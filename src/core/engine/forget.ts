/** The writes that run no rule: dropping a slice, replacing them all, and resetting. */
import { getOwn } from '../own.js';
import type { Runtime, Slice, Slices } from '../protocol.js';
import type { Audience } from './audience.js';
import { queueFills } from './catch-up.js';
import { withCause } from './cause.js';
import { removeRules } from './declare.js';
import { callMember } from './failures.js';
import { currentRules } from './interest.js';
import { notify } from './listeners.js';
import { leave } from './members.js';
import { clearMemories, clearUnwiredMemories } from './memory.js';
import { tellSubscribers } from './mirror.js';
import { stopWithholding, tellRenderers } from './renderers.js';
import { forgetSentKeys } from './sent-keys.js';
import { tellSharers } from './sharers.js';
import type { Engine } from './state.js';

/** Queues `job` under the current cause, so that what it sets off continues that chain. */
export function queueJob(engine: Engine, job: () => void): void {
  const { cause } = engine.current;
  engine.queue.push(() => withCause(engine, cause, job));
}

function tellFollowers(engine: Engine, audience: Audience, slice: Slice | undefined): void {
  for (const interest of audience) {
    const { member, source } = interest;
    for (const { follows, key } of currentRules(engine.members, interest) ?? []) {
      if (follows)
        callMember(engine, member, source, () => member.follow!(slice && getOwn(slice, key)));
    }
  }
}

function callOnForget(engine: Engine, audience: Audience): void {
  for (const { member, source } of audience) {
    if (member.onForget && engine.members.has(member)) {
      callMember(engine, member, source, () => member.onForget!(source));
    }
  }
}

export function dropSlice(engine: Engine, name: string): void {
  engine.mirror.willWrite?.(name, undefined);
  engine.store.write(name, undefined);
  engine.lagging.delete(name);
  stopWithholding(engine, name);
}

export function forget(engine: Engine, name: string): void {
  const { store, audiences, queue } = engine;
  // Published later, the last write of a component that has just gone would bring the slice back.
  for (const publish of engine.lastWrites.get(name) ?? []) publish();
  if (!store.get(name)) return;
  dropSlice(engine, name);
  // Whoever follows the store from later on has read it since, and must not go blank.
  const present = audiences.everyone(name) ?? [];
  queueFills(engine, present);
  queueJob(engine, () => {
    clearMemories(engine, present.concat(audiences.everyone(name) ?? []));
    clearUnwiredMemories(engine, name);
    tellFollowers(engine, present, undefined);
    callOnForget(engine, present);
    notify(engine, ['forget', name]);
  });
  queue.drain(() => {
    tellRenderers(engine, present);
    tellSubscribers(engine);
  });
}

export function replaceState(engine: Engine, appState: Slices): void {
  const { store, audiences, queue } = engine;
  const written: string[] = [];
  const affected: Audience[] = [];
  for (const name of new Set([...store.names(), ...Object.keys(appState)])) {
    const slice = getOwn(appState, name);
    if (slice === store.get(name)) continue;
    engine.mirror.willWrite?.(name, slice);
    store.write(name, slice);
    if (slice) engine.lagging.add(name);
    stopWithholding(engine, name);
    written.push(name);
    const present = audiences.everyone(name);
    if (!present) continue;
    affected.push(present);
    queueFills(engine, present);
    queueJob(engine, () => tellFollowers(engine, present, slice));
  }
  queue.drain(() => {
    for (const name of written) tellSharers(engine, name);
    tellRenderers(engine, affected.flat());
    tellSubscribers(engine);
  });
}

export function reset(engine: Engine, runtime: Runtime): void {
  for (const request of engine.requests) request.drop();
  engine.lastWrites.clear();
  engine.eventLog.bySource.clear();
  // With nothing remembered, no rule with `into` has anything to take back.
  engine.current.memories = new WeakMap();
  // Through the runtime, since a subscriber may load a newer engine on the way.
  for (const name of engine.store.names()) runtime.forget(name);
  engine.current.memories = new WeakMap();
  engine.names.clear();
  forgetSentKeys(engine.sentKeys);
}

export function resetRules(engine: Engine): void {
  // A plain observer has no unmount that would take it away, and `wire` could revive it by name.
  for (const member of engine.members.keys()) {
    if (member.handler && !member.instance) leave(engine, member);
  }
  removeRules(engine, engine.rules.all());
  engine.declarations.clear();
  engine.warned.clear();
  engine.reported.clear();
}
