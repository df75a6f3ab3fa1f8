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

  /** The rules in force for one source, as a map from key to `{ rule, catchUp }`. */
  function rulesFor(observer, source) {
    const inForce = new Map();
    if (!observers.includes(observer)) return inForce;
    const named = wirings.filter(({ name }) => name === observer.name);
    for (const { rules, catchUp } of [observer, ...named]) {
      for (const [key, rule] of Object.entries(own(rules, source) ?? {})) {
        inForce.set(key, { rule: Array.isArray(rule) ? rule : ['change', rule], catchUp });
      }
    }
    return inForce;
  }

  function attempt(work) {
    try {
      return work();
    } catch (error) {
      reportError({ cause: error });
      return false;
    }
  }

  function offer(observer, keys, appState, source, previous) {
    const slice = appState[source];
    const passed = [];
    for (const [key, { rule, catchUp }] of rulesFor(observer, source)) {
      if (!keys.includes(key)) continue;
      const [mode, test] = rule;
      const [now, before] = [own(slice, key), own(previous, key)];
      if (catchUp) observer.seen.set(`${source}.${key}`, now);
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

  function catchUp(candidates) {
    const appState = state;
    for (const observer of candidates) {
      const named = wirings.filter(({ name }) => name === observer.name);
      const sources = new Set([observer, ...named].flatMap(({ rules }) => Object.keys(rules)));
      for (const source of sources) {
        const declared = rulesFor(observer, source);
        if (!own(appState, source) || ![...declared.values()].some((rule) => rule.catchUp))
          continue;
        queue.push(() => {
          const seen = (key) => observer.seen.get(`${source}.${key}`);
          const hasSeen = (key) => observer.seen.has(`${source}.${key}`);
          const keys = [...declared.keys()].filter(
            (key) =>
              rulesFor(observer, source).get(key)?.catchUp &&
              !(hasSeen(key) && seen(key) === own(appState[source], key)),
          );
          const previous = Object.fromEntries(keys.filter(hasSeen).map((key) => [key, seen(key)]));
          offer(observer, keys, appState, source, previous);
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
        const rules = [...rulesFor(observer, source)];
        const concerned = rules.some(
          ([key, { rule }]) =>
            rule[0] === 'always' || own(appState[source], key) !== own(previous, key),
        );
        const keys = rules.map(([key]) => key);
        if (concerned) queue.push(() => offer(observer, keys, appState, source, previous));
      }
      flush();
    },

    forget(source) {
      if (!own(state, source)) return;
      state = Object.fromEntries(Object.entries(state).filter(([name]) => name !== source));
      queue.push(() => {
        for (const observer of observers) {
          for (const key of rulesFor(observer, source).keys())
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
      catchUp(affected());
      return () => {
        wirings = wirings.filter((other) => !added.includes(other));
        catchUp(affected());
      };
    },
  };
}
