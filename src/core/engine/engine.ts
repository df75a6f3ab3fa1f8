/** Makes an engine, for a new runtime or in place of an older engine. */
import type { Handover, Intent, Runtime, RuntimeData, RuntimeOperations } from '../protocol.js';
import { ENGINE_REVISION, OFFERED_PROTOCOL, OLDEST_PROTOCOL } from '../versions.js';
import { offerAgain } from './answers.js';
import { holdCause, releaseCause, withCause } from './cause.js';
import { clear } from './clear.js';
import { addRules, removeRules } from './declare.js';
import { markEvents } from './event-log.js';
import { forget, replaceState, reset, resetRules } from './forget.js';
import { handOver } from './handover.js';
import { notify, report } from './listeners.js';
import { adoptMembers, join, leave } from './members.js';
import { send } from './messages.js';
import { createMirror } from './mirror.js';
import { previewInto } from './preview.js';
import { handOverProtocol1 } from './protocol-1.js';
import { publish } from './publish.js';
import { createQueue } from './queue.js';
import { getShownSlice } from './renderers.js';
import { createStoreMethods } from './store-methods.js';
import { createState, type Engine } from './state.js';

/** Such a copy cannot tell its defaults from its changes. */
const PROTOCOL_1: Intent = { names: () => false, isUnsaved: () => true };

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
    publish: (source, state, previous, intent) => publish(engine, source, state, previous, intent),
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
    markEvents: () => markEvents(engine.eventLog),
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
  };
}

/** Fills in the operations of `data`, and the methods of its store. */
function install(data: RuntimeData, handover: Handover): Runtime {
  const engine = createState(data, handover);
  for (const rule of engine.rules.all()) {
    if (rule.into) engine.intoOrder.watch(rule, engine.store.versionOf(rule.source));
  }
  adoptMembers(engine);
  const runtime = Object.assign(data, operationsOf(engine, data as Runtime));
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

/** Puts a new engine behind `runtime`, with all that it holds. No handler is called for that. */
export function takeOver(runtime: Runtime): void {
  const handover = runtime.handOver ? runtime.handOver() : handOverProtocol1(runtime);
  // An older protocol lacks some of the fields.
  install(Object.assign(runtime, { ...createData(), ...runtime }), handover);
}
