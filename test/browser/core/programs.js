/** Random programs, and how to run one against Strux or its model. */
import * as fc from 'fast-check';

const TESTS = {
  true: true,
  odd: (now) => now % 2,
  rising: (now, before) => before === undefined || now > before,
  throwing: (now) => {
    if (now === 2) throw 'validator';
    return true;
  },
};

const MAPS = {
  none: undefined,
  tenfold: (value) => (value ?? 0) * 10,
  throwing: (value) => {
    if (value === 3) throw 'map';
    return value;
  },
};

const METHODS = ['add', 'note'];

const source = fc.constantFrom('Cart', 'User', '__proto__');
const key = fc.constantFrom('count', 'total', 'constructor');
const name = fc.constantFrom('Badge', 'Header');
const entries = (keys, values) => fc.array(fc.tuple(keys, values), { minLength: 1, maxLength: 3 });
const rule = fc.tuple(
  fc.constantFrom('bare', 'change', 'always'),
  fc.constantFrom(...Object.keys(TESTS)),
);
const rules = entries(source, entries(key, rule));
const step = (type, fields) => fc.record({ type: fc.constant(type), ...fields });

const patch = entries(key, fc.constantFrom(1, 2, 3, undefined));
const index = fc.nat(20);
const weigh = (weight, arbitrary) => ({ weight, arbitrary });

const coreSteps = (reactions) => [
  weigh(5, step('publish', { source, patch })),
  weigh(3, step('observe', { rules, name, catchUp: fc.boolean(), reactions })),
  weigh(2, step('wire', { rules, name, catchUp: fc.boolean() })),
  weigh(2, step('undo', { index })),
  weigh(1, step('forget', { source })),
];

const plainRules = entries(source, entries(key, fc.constant(['bare', 'true'])));
const plain = { rules: plainRules, name: fc.constant('Plain'), catchUp: fc.constant(true) };

const pageSteps = (reactions) => [
  ...coreSteps(reactions),
  weigh(3, step('observe', { ...plain, reactions })),
  weigh(1, step('wire', plain)),
  weigh(2, step('select', { source, key, reactions })),
  weigh(3, step('mount', { source, patch, publishInitial: fc.boolean() })),
  weigh(6, step('setState', { index, patch })),
  weigh(2, step('remount', { index })),
  weigh(1, step('rename', { index, source })),
  weigh(2, step('unmount', { index })),
  weigh(1, step('takeOver', {})),
];

// With few sources and keys, rules often replace each other, and most messages find a rule.
const few = { source: fc.constantFrom('Cart', 'User'), key: fc.constantFrom('count', 'total') };
const message = { ...few, payload: fc.constantFrom(1, 2, 3) };
const fewPatches = entries(few.key, fc.constantFrom(1, 2, 3, undefined));
const method = fc.constantFrom(...METHODS);
const methods = fc.subarray(METHODS);
const map = fc.constantFrom(...Object.keys(MAPS));

const call = fc.record({ call: method, when: fc.constantFrom(...Object.keys(TESTS)), map });
const answer = fc.oneof(
  weigh(4, fc.record({ answer: method, when: fc.constantFrom('true', 'odd'), map })),
  weigh(1, fc.record({ answer: fc.constant(true) })),
);
const into = fc.record({ into: fc.constant(true), map: fc.constantFrom('none', 'tenfold') });

/** A list of up to three calls, and at most one of each of `others`, in any order. */
const listWith = (others, minLength) =>
  fc
    .tuple(
      fc.array(call, { minLength, maxLength: 3 }),
      fc.tuple(...others).chain((all) => fc.subarray(all)),
    )
    .map((parts) => parts.flat())
    .filter(({ length }) => length > 0)
    .chain((parts) => fc.shuffledSubarray(parts, { minLength: parts.length }));

/**
 * Where declarations overlap, nothing says which of two keys has its methods called first. So each
 * declaration starts with a call for `count`, and only `total` may have any rule or none.
 */
function wiringOf(name, source, ...others) {
  const count = fc.oneof(call, listWith(others, 1));
  const total = fc.option(fc.oneof(rule, call, answer, listWith(others, 0)));
  const keys = fc
    .record({ count, total })
    .map((rules) => Object.entries(rules).filter(([, rule]) => rule));
  return { name: fc.constant(name), rules: entries(source, keys), catchUp: fc.boolean() };
}

const methodSteps = (reactions) => [
  weigh(5, step('publish', { source: few.source, patch: fewPatches })),
  weigh(3, step('emit', message)),
  weigh(3, step('request', message)),
  weigh(3, step('wire', wiringOf('Badge', few.source, answer))),
  // `into` changes the order in which sources catch up, so the name that has it hears only one.
  weigh(2, step('wire', wiringOf('Header', fc.constant('Cart'), answer, into))),
  weigh(3, step('exposeMethods', { name, methods, reactions })),
  weigh(2, step('mountObserver', { name, methods, reactions })),
  weigh(2, step('observe', { rules: fc.constant([]), name, reactions })),
  weigh(3, step('undo', { index })),
];

const forgettingSteps = (reactions) => [
  ...methodSteps(reactions),
  weigh(1, step('forget', { source: few.source })),
];

// The engine that has started to deliver a request also offers it, so no handler takes over.
const takeoverSteps = (reactions, isInHandler) => [
  ...methodSteps(reactions),
  weigh(isInHandler ? 0 : 2, step('takeOver', {})),
];

function programsOf(stepsWith, maxLength) {
  const leaf = fc.oneof(...stepsWith(fc.constant([]), true));
  // A handler takes the next list of steps on each call, so that every program ends.
  const reaction = fc.array(fc.oneof(leaf, leaf, step('throw', {})), { maxLength: 3 });
  const steps = fc.oneof(...stepsWith(fc.array(reaction, { maxLength: 3 })));
  return fc.array(steps, { minLength: 5, maxLength, size: 'max' });
}

/** Programs of core functions alone. */
export const corePrograms = programsOf(coreSteps, 30);

/** Programs that also select, mount components under names that they may share, and take over. */
export const pagePrograms = programsOf(pageSteps, 40);

/**
 * Programs with events and requests, whose rules call methods and come in lists. None both takes over
 * and forgets, since a new engine's `forget` does not reach the rules that were out of force before it.
 */
export const methodPrograms = fc.oneof(
  weigh(3, programsOf(forgettingSteps, 40)),
  weigh(1, programsOf(takeoverSteps, 40)),
);

function toRule(rule, key) {
  if (typeof rule[0] === 'string')
    return rule[0] === 'bare' ? TESTS[rule[1]] : [rule[0], TESTS[rule[1]]];
  if (Array.isArray(rule)) return rule.map((part) => toRule(part, key));
  const { into, when = 'true', map = 'none', ...target } = rule;
  return {
    ...(into ? { into: `${key}Input` } : target),
    ...(when !== 'true' && { when: TESTS[when] }),
    ...(map !== 'none' && { map: MAPS[map] }),
  };
}

function toRules(list) {
  const toKeys = (keys) => Object.fromEntries(keys.map(([key, rule]) => [key, toRule(rule, key)]));
  return Object.fromEntries(list.map(([source, keys]) => [source, toKeys(keys)]));
}

const sorted = (object) => Object.entries(object).sort(([a], [b]) => a.localeCompare(b));
const snapshot = (state) => sorted(state).map(([source, slice]) => [source, sorted(slice)]);

/**
 * Adds all that happens to `log`, and calls `whenIdle` after each step that no handler took. Returns
 * a list with each request's outcome, which is filled in as those settle.
 */
export function run(api, program, log, whenIdle) {
  const undos = [];
  const instances = [];
  const outcomes = [];
  let observers = 0;
  let isOver = false;

  function mount(name, state, publishInitial) {
    instances.push({ name, state, publishInitial, ...api.mount(name, state, publishInitial) });
  }

  function takeInstance({ index }) {
    const [instance] = instances.splice(index % instances.length, 1);
    instance?.unmount();
    return instance;
  }

  /** A handler that logs `describe(...args)`, takes its next list of steps, and replies with its id. */
  function reactWith(reactions, describe) {
    const id = observers++;
    const pending = [...reactions];
    return (...args) => {
      if (isOver) return;
      log.push([id, ...describe(...args)]);
      pending.shift()?.forEach(perform);
      return id;
    };
  }

  const handlerWith = (reactions) =>
    reactWith(reactions, (appState, source, diff) => [source, sorted(diff), snapshot(appState)]);

  const methodsWith = (names, reactions) =>
    Object.fromEntries(
      names.map((name) => [name, reactWith(reactions, (...args) => [name, args])]),
    );

  const actions = {
    throw() {
      throw 'handler';
    },
    publish: ({ source, patch }) => api.publish(source, Object.fromEntries(patch)),
    forget: ({ source }) => api.forget(source),
    undo: ({ index }) => undos[index % undos.length]?.(),
    wire: ({ name, rules, catchUp }) =>
      undos.push(api.wire({ [name]: toRules(rules) }, { catchUp })),
    observe: ({ name, rules, catchUp, reactions }) =>
      undos.push(api.observe(toRules(rules), handlerWith(reactions), { name, catchUp })),
    exposeMethods: ({ name, methods, reactions }) =>
      undos.push(api.exposeMethods(name, methodsWith(methods, reactions))),
    mountObserver: ({ name, methods, reactions }) =>
      undos.push(api.mountObserver(name, methodsWith(methods, reactions), handlerWith(reactions))),
    emit: ({ source, key, payload }) => api.emit(source, key, payload),
    request({ source, key, payload }) {
      const at = outcomes.push('waits') - 1;
      api.request(source, key, payload).then(
        (reply) => (outcomes[at] = reply),
        ({ code, cause }) => (outcomes[at] = [code, cause]),
      );
    },
    select: ({ source, key, reactions }) =>
      undos.push(api.select(source, key).subscribe(reactWith(reactions, (value) => [value]))),
    mount: ({ source, patch, publishInitial }) =>
      mount(source, Object.fromEntries(patch), publishInitial),
    setState: ({ index, patch }) =>
      instances[index % instances.length]?.setState(Object.fromEntries(patch)),
    rename: ({ index, source }) => instances[index % instances.length]?.rename(source),
    unmount: takeInstance,
    remount(step) {
      const instance = takeInstance(step);
      if (instance) mount(instance.name, instance.state, instance.publishInitial);
    },
    takeOver: () => api.takeOver(),
  };

  function perform(step) {
    actions[step.type](step);
    log.push(snapshot(api.store.getState()));
  }

  try {
    for (const step of program) {
      perform(step);
      whenIdle?.();
    }
  } finally {
    // A `select` hears of the next reset, and must take no steps then.
    isOver = true;
    for (const { unmount } of instances) unmount();
  }
  return outcomes;
}
