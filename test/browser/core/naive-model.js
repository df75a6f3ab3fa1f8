/**
 * The contract, written as plainly as it can be: no index, no cache, and a scan of everything on
 * each change.
 */
export function createModel(reportError) {
  let state = {};
  let observers = [];
  let wirings = [];
  const queue = [];
  let isDelivering = false;

  const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : undefined);

  function allRules(observer) {
    if (!observers.includes(observer)) return [];
    const inForce = new Map();
    const named = wirings.filter(({ name }) => name === observer.name);
    for (const { rules, catchUp } of [observer, ...named]) {
      for (const [source, keys] of Object.entries(rules)) {
        for (const [key, rule] of Object.entries(keys)) {
          const [mode, test] = Array.isArray(rule) ? rule : ['change', rule];
          inForce.set(`${source}.${key}`, { source, key, mode, test, catchUp });
        }
      }
    }
    return [...inForce.values()];
  }

  const rulesFor = (observer, source) =>
    allRules(observer).filter((rule) => rule.source === source);

  function attempt(work) {
    try {
      return work();
    } catch (error) {
      reportError({ cause: error });
      return false;
    }
  }

  function offer(observer, rules, appState, source, previous) {
    const slice = appState[source];
    const passed = [];
    for (const { key, mode, test, catchUp } of rules) {
      const id = `${source}.${key}`;
      const now = own(slice, key);
      let before = own(previous, key);
      if (catchUp && now === before && Object.hasOwn(slice, key)) before = observer.seen.get(id);
      if (catchUp) observer.seen.set(id, now);
      if (!Object.hasOwn(slice, key) && !Object.hasOwn(previous, key)) continue;
      if (mode === 'change' && now === before) continue;
      if (test === true || attempt(() => test(now, before))) passed.push([key, now]);
    }
    if (passed.length)
      attempt(() => observer.handler(appState, source, Object.fromEntries(passed)));
  }

  function flush() {
    if (isDelivering) return;
    isDelivering = true;
    while (queue.length) queue.shift()();
    isDelivering = false;
  }

  /** @param declared The rules that have come or gone. Without it, the observer has joined. */
  function catchUp(candidates, declared) {
    const appState = state;
    for (const observer of candidates) {
      const sources = declared
        ? Object.keys(declared)
        : allRules(observer).map((rule) => rule.source);
      for (const source of new Set(sources)) {
        const isNew = ({ key, catchUp }) =>
          catchUp && (!declared || Object.hasOwn(declared[source], key));
        if (!own(appState, source) || !rulesFor(observer, source).some(isNew)) continue;
        queue.push(() => {
          const seen = (key) => observer.seen.get(`${source}.${key}`);
          const hasSeen = (key) => observer.seen.has(`${source}.${key}`);
          const missed = rulesFor(observer, source).filter(
            ({ key, catchUp }) =>
              catchUp && !(hasSeen(key) && seen(key) === own(appState[source], key)),
          );
          const keys = missed.map(({ key }) => key).filter(hasSeen);
          const previous = Object.fromEntries(keys.map((key) => [key, seen(key)]));
          offer(observer, missed, appState, source, previous);
        });
      }
    }
    flush();
  }

  return {
    store: { getState: () => state },

    publish(source, patch) {
      const previous = own(state, source) ?? {};
      const appState = (state = { ...state, [source]: { ...previous, ...patch } });
      for (const observer of observers) {
        const isConcerned = rulesFor(observer, source).some(
          ({ key, mode }) =>
            mode === 'always' ||
            own(appState[source], key) !== own(previous, key) ||
            Object.hasOwn(appState[source], key) !== Object.hasOwn(previous, key),
        );
        if (!isConcerned) continue;
        queue.push(() => offer(observer, rulesFor(observer, source), appState, source, previous));
      }
      flush();
    },

    forget(source) {
      if (!own(state, source)) return;
      state = Object.fromEntries(Object.entries(state).filter(([name]) => name !== source));
      queue.push(() => {
        for (const observer of observers) {
          for (const { key } of rulesFor(observer, source))
            observer.seen.delete(`${source}.${key}`);
        }
      });
      flush();
    },

    observe(rules, handler, options) {
      const observer = { rules, handler, ...options, seen: new Map() };
      observers.push(observer);
      catchUp([observer]);
      return () => void (observers = observers.filter((other) => other !== observer));
    },

    wire(wiring, options) {
      const added = Object.entries(wiring).map(([name, rules]) => ({ name, rules, ...options }));
      const affected = () => observers.filter(({ name }) => Object.hasOwn(wiring, name));
      wirings.push(...added);
      catchUp(affected(), Object.values(wiring)[0]);
      return () => {
        wirings = wirings.filter((other) => !added.includes(other));
        catchUp(affected(), Object.values(wiring)[0]);
      };
    },
  };
}
