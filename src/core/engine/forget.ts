/** The writes that run no rule: dropping a slice, replacing them all, and resetting. */
import { attempt, wrapThrown } from '../errors.js';
import { getOwn } from '../own.js';
import type { Member, Runtime, Slice, Slices } from '../protocol.js';
import type { Audience } from './audience.js';
import { withCause } from './cause.js';
import { removeRules } from './declare.js';
import { handlerOf } from './failures.js';
import { currentRules } from './interest.js';
import { notify, report } from './listeners.js';
import { leave } from './members.js';
import { clearUnwiredMemories } from './memory.js';
import { tellSubscribers } from './mirror.js';
import type { Engine } from './state.js';

/** Queues `job` under the current cause, so that what it sets off continues that chain. */
function queueJob(engine: Engine, job: () => void): void {
  const { cause } = engine.current;
  engine.queue.push(() => withCause(engine, cause, job));
}

function callMember(engine: Engine, member: Member, source: string, call: () => unknown): void {
  const { cause } = engine.current;
  attempt(call, (error) =>
    withCause(engine, cause, () => report(engine, wrapThrown(handlerOf(member, source), error))),
  );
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

/** Present observers start over with a dropped slice. Absent ones keep what they left with. */
function clearMemories(engine: Engine, audience: Audience): void {
  for (const interest of audience) {
    const memory = engine.current.memories.get(interest.member);
    for (const { id } of currentRules(engine.members, interest) ?? []) memory?.delete(id);
  }
}

function callOnForget(engine: Engine, audience: Audience): void {
  for (const { member, source } of audience) {
    if (member.onForget && engine.members.has(member)) {
      callMember(engine, member, source, () => member.onForget!(source));
    }
  }
}

export function forget(engine: Engine, name: string): void {
  const { store, audiences, queue } = engine;
  if (!store.get(name)) return;
  engine.mirror.willWrite?.(name, undefined);
  store.write(name, undefined);
  engine.lagging.delete(name);
  // Whoever follows the store from later on has read it since, and must not go blank.
  const present = audiences.everyone(name) ?? [];
  queueJob(engine, () => {
    clearMemories(engine, present.concat(audiences.everyone(name) ?? []));
    clearUnwiredMemories(engine, name);
    tellFollowers(engine, present, undefined);
    callOnForget(engine, present);
    notify(engine, ['forget', name]);
  });
  queue.drain(() => tellSubscribers(engine));
}

export function replaceState(engine: Engine, appState: Slices): void {
  const { store, audiences, queue } = engine;
  for (const name of new Set([...store.names(), ...Object.keys(appState)])) {
    const slice = getOwn(appState, name);
    if (slice === store.get(name)) continue;
    engine.mirror.willWrite?.(name, slice);
    store.write(name, slice);
    if (slice) engine.lagging.add(name);
    const present = audiences.everyone(name);
    if (present) queueJob(engine, () => tellFollowers(engine, present, slice));
  }
  queue.drain(() => tellSubscribers(engine));
}

export function reset(engine: Engine, runtime: Runtime): void {
  // Through the runtime, since a subscriber may load a newer engine on the way.
  for (const name of engine.store.names()) runtime.forget(name);
  engine.current.memories = new WeakMap();
  engine.names.clear();
}

export function resetRules(engine: Engine): void {
  // A plain observer has no unmount that would take it away, and `wire` could revive it by name.
  for (const member of engine.members.keys()) {
    if (member.handler && !member.instance) leave(engine, member);
  }
  removeRules(engine, engine.rules.all());
  engine.declarations.clear();
  engine.warned.clear();
}
