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

function programsOf(stepsWith, maxLength) {
  const leaf = fc.oneof(...stepsWith(fc.constant([])));
  // A handler takes the next list of steps on each call, so that every program ends.
  const reaction = fc.array(fc.oneof(leaf, leaf, step('throw', {})), { maxLength: 3 });
  const steps = fc.oneof(...stepsWith(fc.array(reaction, { maxLength: 3 })));
  return fc.array(steps, { minLength: 5, maxLength, size: 'max' });
}

/** Programs of core functions alone. */
export const corePrograms = programsOf(coreSteps, 30);

/** Programs that also select, mount components under names that they may share, and take over. */
export const pagePrograms = programsOf(pageSteps, 40);

function toRules(list) {
  const toRule = ([mode, test]) => (mode === 'bare' ? TESTS[test] : [mode, TESTS[test]]);
  const toKeys = (keys) => Object.fromEntries(keys.map(([key, rule]) => [key, toRule(rule)]));
  return Object.fromEntries(list.map(([source, keys]) => [source, toKeys(keys)]));
}

const sorted = (object) => Object.entries(object).sort(([a], [b]) => a.localeCompare(b));
const snapshot = (state) => sorted(state).map(([source, slice]) => [source, sorted(slice)]);

/** Adds all that happens to `log`, and calls `whenIdle` after each step that no handler took. */
export function run(api, program, log, whenIdle) {
  const undos = [];
  const instances = [];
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

  /** A handler that logs `describe(...args)`, and then takes its next list of steps. */
  function reactWith(reactions, describe) {
    const id = observers++;
    const pending = [...reactions];
    return (...args) => {
      if (isOver) return;
      log.push([id, ...describe(...args)]);
      pending.shift()?.forEach(perform);
    };
  }

  const actions = {
    throw() {
      throw 'handler';
    },
    publish: ({ source, patch }) => api.publish(source, Object.fromEntries(patch)),
    forget: ({ source }) => api.forget(source),
    undo: ({ index }) => undos[index % undos.length]?.(),
    wire: ({ name, rules, catchUp }) =>
      undos.push(api.wire({ [name]: toRules(rules) }, { catchUp })),
    observe({ name, rules, catchUp, reactions }) {
      const handler = reactWith(reactions, (appState, source, diff) => [
        source,
        sorted(diff),
        snapshot(appState),
      ]);
      undos.push(api.observe(toRules(rules), handler, { name, catchUp }));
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
}
