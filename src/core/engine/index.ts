/** Makes an engine, for a new runtime or in place of an older engine. */
import type {
  Handover,
  PublishDetails,
  Runtime,
  RuntimeData,
  RuntimeOperations,
} from '../protocol/index.js';
import { ENGINE_REVISION, OFFERED_PROTOCOL, OLDEST_PROTOCOL } from '../versions.js';
import { getShownSlice } from './delivery/at-write.js';
import { holdCause, releaseCause, withCause } from './delivery/cause.js';
import { createQueue } from './delivery/queue.js';
import { createMirror, createStoreMethods } from './delivery/redux.js';
import { notify, report } from './delivery/report.js';
import { offerAgain } from './operations/answers.js';
import { previewInto } from './operations/catch-up.js';
import { addRules, indexMembers, join, leave, removeRules } from './operations/join.js';
import { publish } from './operations/publish.js';
import { clear, forget, replaceState, reset, resetRules } from './operations/remove.js';
import { markEvents, send } from './operations/send.js';
import { handOverProtocol1 } from './protocol-1.js';
import { DeclaredRule, parseRules } from './routing/parse-rules.js';
import { createState, type Engine } from './state.js';

/** A copy of protocol 1 cannot tell its defaults from its changes, so nothing of it is saved. */
const PROTOCOL_1: PublishDetails = { names: () => false, isUnsaved: () => true };

/** Retires an engine. The jobs that the engine has queued, or is in the middle of, still finish. */
function handOver(engine: Engine): Handover {
  const { members, store, queue, mirror, lagging, withheld } = engine;
  engine.isRetired = true;
  for (const { subscriptions } of members.values()) {
    for (const subscription of subscriptions.values()) subscription.end();
  }
  return { appState: store.getState(), queue, mirror, lagging, withheld };
}

function operationsOf(engine: Engine, runtime: Runtime): RuntimeOperations {
  return {
    protocol: OFFERED_PROTOCOL,
    oldestProtocol: OLDEST_PROTOCOL,
    revision: ENGINE_REVISION,
    handOver: () => handOver(engine),

    getSlice: (name) => engine.store.get(name),
    getShownSlice: (name) => getShownSlice(engine, name),
    instancesOf: (name) => engine.instances.get(name) ?? [],
    getState: () => engine.store.getState(),
    publish: (source, state, previous, details) =>
      publish(engine, source, state, previous, details),
    send: (source, key, payload, request) => send(engine, source, key, payload, request),
    offer: (request) => offerAgain(engine, request),
    clear: (name, via) => clear(engine, name, { keepsSaved: false, via }),
    clearInMemory: (name) => clear(engine, name, { keepsSaved: true }),
    forget: (name) => forget(engine, name),
    replaceState: (appState) => replaceState(engine, appState),
    reset: () => reset(engine, runtime),

    join: (member) => join(engine, member),
    leave: (member) => leave(engine, member),
    previewInto: (member) => previewInto(engine, member),
    markEvents: () => markEvents(engine.data.eventLog),
    parseRules,
    createRule: (owner, source, key, condition) => new DeclaredRule(owner, source, key, condition),
    addRules: (rules) => addRules(engine, rules),
    removeRules: (rules) => removeRules(engine, rules),
    resetRules: () => resetRules(engine),

    drain: (work) => engine.queue.drain(work),
    enqueue: (job) => engine.queue.drain(() => engine.queue.push(job)),
    report: (error) => report(engine, error),

    withCause: (cause, work) => withCause(engine, cause, work),
    holdCause: (cause) => holdCause(engine, cause),
    releaseCause: () => releaseCause(engine),

    emit: (...event) => notify(engine, event),

    // Only copies of protocol 1 call these.
    commit: (source, state, previous) => publish(engine, source, state, previous, PROTOCOL_1),
    declare: (rules, inForce) => (inForce ? addRules : removeRules)(engine, rules),
  };
}

function createData(): RuntimeData {
  return {
    store: {} as RuntimeData['store'],
    current: { cause: undefined, held: undefined, memories: new WeakMap() },
    queue: [],
    rulesByOwner: new Map(),
    rulesBySource: new Map(),
    members: new Map(),
    names: new Set(),
    listeners: new Set(),
    warned: new Set(),
    errorListeners: new Set(),
    declarations: new Map(),
    requests: new Set(),
    sentKeys: { events: new Map(), requests: new Map(), size: 0 },
    absentees: new Map(),
    keepers: new Map(),
    clearCounts: new Map(),
    wireListeners: new Set(),
    eventLog: { count: 0, bySource: new Map() },
    lastWrites: new Map(),
    reported: new Set(),
    contractCalls: new Set(),
    checkers: new Map(),
  };
}

/** Fills in the operations of `data`, and the methods of its store. */
function install(data: RuntimeData, handover: Handover): Runtime {
  const engine = createState(data, handover);
  for (const rule of engine.rules.all()) {
    if (rule.into) engine.intoOrder.watch(rule, engine.store.versionOf(rule.source));
  }
  indexMembers(engine);
  const runtime = data as Runtime;
  // After `Object.assign` of this many fields, V8 would read each field of the runtime slowly.
  Object.defineProperties(runtime, Object.getOwnPropertyDescriptors(operationsOf(engine, runtime)));
  Object.assign(runtime.store, createStoreMethods(runtime, handover.mirror));
  return runtime;
}

/** A runtime with an empty store and an engine of its own. */
export function createRuntime(): Runtime {
  const data = createData();
  const runtime: Runtime = install(data, {
    appState: {},
    queue: createQueue(data.queue, (error) => runtime.report(error)),
    mirror: createMirror(),
    lagging: [],
    withheld: new Map(),
  });
  return runtime;
}

/** Puts a new engine behind `runtime`, and keeps the runtime's state, rules and members. Calls no handler. */
export function takeOver(runtime: Runtime): void {
  const handover = runtime.handOver ? runtime.handOver() : handOverProtocol1(runtime);
  // An older protocol lacks some of the fields.
  install(Object.assign(runtime, { ...createData(), ...runtime }), handover);
}
