/**
 * The contract, written as plainly as it can be: no index, no cache, and a scan of everything on
 * each change.
 */
export function createModel(reportError) {
  let state = {};
  let observers = [];
  let wirings = [];
  let instances = [];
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

  function offer(observer, rules, appState, source, previous, isShared) {
    const slice = appState[source];
    const passed = [];
    for (const { key, mode, test, catchUp } of rules) {
      const id = `${source}.${key}`;
      const now = own(slice, key);
      let before = own(previous, key);
      if (catchUp) {
        const goesByMemory = now === before && !isShared;
        const lastSeen = observer.seen.get(id);
        if (goesByMemory && Object.hasOwn(slice, key)) before = lastSeen;
        observer.seen.set(id, goesByMemory && !Object.hasOwn(slice, key) ? lastSeen : now);
      }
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
          // An older rule is not told now of a key that left the slice without a word.
          const isOld = (rule) =>
            !isNew(rule) && hasSeen(rule.key) && !Object.hasOwn(appState[source], rule.key);
          const missed = rulesFor(observer, source)
            .filter(
              ({ key, catchUp }) =>
                catchUp && !(hasSeen(key) && seen(key) === own(appState[source], key)),
            )
            .filter((rule) => !isOld(rule));
          const keys = missed.map(({ key }) => key).filter(hasSeen);
          const previous = Object.fromEntries(keys.map((key) => [key, seen(key)]));
          offer(observer, missed, appState, source, previous);
        });
      }
    }
    flush();
  }

  /** Queues the new value of a slice for an observer that `select` has made. */
  function tellSelection(observer, source, slice) {
    if (observer.source !== source) return;
    const value = own(slice, observer.key);
    queue.push(() => {
      if (!observers.includes(observer) || value === observer.last) return;
      observer.last = value;
      attempt(() => observer.subscriber(value));
    });
  }

  /** @param named The keys that an instance has set on purpose. */
  function change(source, slice, ownPrevious, named = []) {
    const stored = own(state, source);
    const isShared = instances.filter(({ name }) => name === source).length > 1;
    const isNewsToStore = (key) =>
      !isShared && slice[key] === own(ownPrevious, key) && Object.hasOwn(stored ?? {}, key);
    const corrections = named.filter(isNewsToStore).map((key) => [key, stored[key]]);
    const previous = { ...ownPrevious, ...Object.fromEntries(corrections) };
    const appState = (state = { ...state, [source]: slice });
    const replaced = stored ?? (isShared ? slice : {});
    const concerns = ({ key, mode }) =>
      mode === 'always' ||
      own(slice, key) !== own(previous, key) ||
      own(slice, key) !== own(replaced, key) ||
      (Object.hasOwn(slice, key) && !Object.hasOwn(replaced, key));

    for (const observer of observers) {
      tellSelection(observer, source, slice);
      if (!rulesFor(observer, source).some(concerns)) continue;
      queue.push(() =>
        offer(observer, rulesFor(observer, source), appState, source, previous, isShared),
      );
    }
    flush();
  }

  function leave(observer) {
    observers = observers.filter((other) => other !== observer);
  }

  return {
    takeOver() {},

    store: { getState: () => state },

    publish(source, patch) {
      const previous = own(state, source) ?? {};
      change(source, { ...previous, ...patch }, previous);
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
      for (const observer of observers) tellSelection(observer, source, {});
      flush();
    },

    observe(rules, handler, options) {
      const observer = { rules, handler, ...options, seen: new Map() };
      observers.push(observer);
      catchUp([observer]);
      return () => leave(observer);
    },

    select: (source, key) => ({
      subscribe(subscriber) {
        const observer = {
          rules: {},
          source,
          key,
          subscriber,
          last: own(own(state, source) ?? {}, key),
        };
        observers.push(observer);
        const wasDelivering = isDelivering;
        isDelivering = true;
        attempt(() => subscriber(observer.last));
        isDelivering = wasDelivering;
        flush();
        return () => leave(observer);
      },
    }),

    mount(name, initial, publishInitial) {
      const instance = { name, state: initial };
      instances.push(instance);
      if (publishInitial) change(name, initial, {}, Object.keys(initial));
      return {
        setState(patch) {
          const previous = instance.state;
          instance.state = { ...previous, ...patch };
          change(instance.name, instance.state, previous, Object.keys(patch));
        },
        rename: (next) => void (instance.name = next),
        unmount: () => void (instances = instances.filter((other) => other !== instance)),
      };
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
