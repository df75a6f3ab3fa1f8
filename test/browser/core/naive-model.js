/**
 * The contract, written as plainly as it can be: no index, no cache, and a scan of everything on
 * each change.
 */
export function createModel(reportError) {
  let state = {};
  let observers = [];
  let wirings = [];
  let instances = [];
  let requests = [];
  let offersToCome = 0;
  const reportedMethods = new Set();
  const queue = [];
  let isDelivering = false;

  const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : undefined);

  /** A rule as a list of its parts. `id` is what a part remembers its last seen value by. */
  function partsOf(rule, id) {
    if (typeof rule !== 'object') return [{ id, mode: 'change', test: rule }];
    if (typeof rule[0] === 'string') return [{ id, mode: rule[0], test: rule[1] }];
    const list = [rule].flat();
    return list.map(({ into, call, answer, when = true, map = (value) => value }, at) => {
      const method = call ?? (answer === true ? undefined : answer);
      const repeats = list.slice(0, at).filter((part) => (part.call ?? part.answer) === method);
      const partId = into ? `${into} from ${id}` : `${id} ${method} ${repeats.length}`;
      return { id: partId, mode: 'change', test: when, into, method, map, answers: !!answer };
    });
  }

  /** Only a class takes every kind of rule. `exposeMethods` has no handler, and `observe` no method. */
  function takes({ handler, methods }, { method, answers }) {
    return method ? !!methods || !answers : !!handler;
  }

  function declaredRules(observer) {
    if (!observers.includes(observer)) return [];
    const inForce = new Map();
    const named = wirings.filter(({ name }) => name === observer.name);
    for (const { rules, catchUp } of [observer, ...named]) {
      for (const [source, keys] of Object.entries(rules)) {
        for (const [key, rule] of Object.entries(keys)) {
          const id = `${source}.${key}`;
          const catchesUp = ({ into, answers }) => catchUp && !into && !answers;
          const common = { source, key, declaration: rules };
          inForce.set(
            id,
            partsOf(rule, id).map((part) => ({ ...part, ...common, catchUp: catchesUp(part) })),
          );
        }
      }
    }
    return [...inForce.values()].flat();
  }

  const allRules = (observer) => declaredRules(observer).filter((rule) => takes(observer, rule));

  const rulesFor = (observer, source) =>
    allRules(observer).filter((rule) => rule.source === source && !rule.answers);

  function attempt(work) {
    try {
      return work();
    } catch (error) {
      reportError({ cause: error });
      return false;
    }
  }

  /** Whether a rule that has no `into` hears a change, an event or a request. */
  function passes(observer, { id, key, mode, test, catchUp, method }, news) {
    const { slice, isShared, isMessage, isCatchUp } = news;
    const remembered = observer.seen.has(id) ? { [key]: observer.seen.get(id) } : {};
    const previous = isCatchUp ? remembered : news.previous;
    const now = own(slice, key);
    let before = own(previous, key);
    if (isMessage) return test === true || attempt(() => test(now, undefined));
    if (catchUp) {
      const goesByMemory = now === before && !isShared;
      const lastSeen = observer.seen.get(id);
      if (goesByMemory && Object.hasOwn(slice, key)) before = lastSeen;
      observer.seen.set(id, goesByMemory && !Object.hasOwn(slice, key) ? lastSeen : now);
    }
    if (!Object.hasOwn(slice, key) && (method || !Object.hasOwn(previous, key))) return false;
    if (mode === 'change' && now === before) return false;
    return test === true || attempt(() => test(now, before));
  }

  /** Whether an `into` rule has yet to bring a key's value, or the news that the key has gone. */
  function isBehind({ seen }, { id, key }, slice) {
    return Object.hasOwn(slice, key) !== seen.has(id) || own(slice, key) !== seen.get(id);
  }

  function inputsOf(observer, rule, { slice, isMessage }) {
    const { id, key, into, map } = rule;
    if (!isMessage && !isBehind(observer, rule, slice)) return [];
    if (!Object.hasOwn(slice, key)) return (observer.seen.delete(id), [[into, undefined]]);
    if (!isMessage) observer.seen.set(id, slice[key]);
    return [[into, map(slice[key])]];
  }

  function reportIfMissing(observer, rule, news) {
    const { name } = observer;
    const missing = `${name} has no method "${rule.method}"`;
    if (news.isCatchUp || reportedMethods.has(missing)) return;
    // One observer of the name finds out for all of them.
    const isSame = ({ id, declaration }) => id === rule.id && declaration === rule.declaration;
    if ((news.asked ??= []).some(isSame)) return;
    news.asked.push(rule);
    if (observers.some((other) => other.name === name && other.methods?.[rule.method])) return;
    if (!passes(observer, rule, news)) return;
    reportedMethods.add(missing);
    reportError({ message: missing });
  }

  function callsOf(observer, rule, news) {
    const method = observer.methods?.[rule.method];
    const calls = [];
    if (!method) reportIfMissing(observer, rule, news);
    else if (passes(observer, rule, news))
      attempt(() => calls.push(method.bind(null, rule.map(news.slice[rule.key]))));
    return calls;
  }

  /** One observer's turn: its inputs, then its methods, then its handler. */
  function offer(observer, rules, news) {
    const { appState, source, slice } = news;
    const inputs = rules.flatMap((rule) => (rule.into ? inputsOf(observer, rule, news) : []));
    const calls = rules.flatMap((rule) => (rule.method ? callsOf(observer, rule, news) : []));
    const passed = rules
      .filter((rule) => !rule.into && !rule.method && passes(observer, rule, news))
      .map(({ key }) => [key, own(slice, key)]);
    for (const call of calls) if (observers.includes(observer)) attempt(call);
    // A class takes its inputs as state, and `observe` gets them in its diff.
    const diff = observer.methods ? passed : [...inputs, ...passed];
    if (diff.length && observers.includes(observer))
      attempt(() => observer.handler(appState, source, Object.fromEntries(diff)));
  }

  /** Where a name has `exposeMethods`, its classes come first, then those methods, then `observe`. */
  function inTurnOrder(recipients) {
    const rank = ({ handler, methods }) => (!methods ? 2 : handler ? 0 : 1);
    return recipients.map((observer) => {
      const ofName = recipients.filter(({ name }) => name === observer.name);
      if (ofName.every(({ handler }) => handler)) return observer;
      return ofName.toSorted((a, b) => rank(a) - rank(b))[ofName.indexOf(observer)];
    });
  }

  /** Gives a request to the first observer that takes it. Otherwise the request goes on waiting. */
  function offerRequest(request, appState) {
    const { source, key, payload } = request;
    for (const observer of observers) {
      const rule = answerRuleOf(observer, request);
      if (!rule || (rule.method && !observer.methods[rule.method])) continue;
      if (rule.test !== true && !rule.test(payload)) continue;
      requests = requests.filter((other) => other !== request);
      try {
        const { handler, methods } = observer;
        return request.resolve(
          rule.method
            ? methods[rule.method](rule.map(payload))
            : handler(appState, source, { [key]: payload }),
        );
      } catch (cause) {
        return request.reject({ code: 'failed', cause });
      }
    }
  }

  const answerRuleOf = (observer, { source, key }) =>
    allRules(observer).find((rule) => rule.answers && rule.source === source && rule.key === key);

  /** The waiting requests are offered, oldest first, once every newcomer has caught up. */
  function queueOffers() {
    offersToCome++;
    queue.push(() => {
      offersToCome--;
      for (const request of requests) if (!offersToCome) offerRequest(request, state);
    });
  }

  function send(source, key, payload, request) {
    const news = {
      appState: state,
      source,
      slice: { [key]: payload },
      previous: {},
      isMessage: true,
    };
    const rulesOf = (observer) => rulesFor(observer, source).filter((rule) => rule.key === key);
    const hearers = observers.filter((observer) => rulesOf(observer).length);
    queue.push(() => {
      for (const observer of inTurnOrder(hearers)) offer(observer, rulesOf(observer), news);
      if (!request) return;
      requests.push(request);
      if (!offersToCome) offerRequest(request, news.appState);
    });
    flush();
  }

  function flush() {
    if (isDelivering) return;
    isDelivering = true;
    while (queue.length) queue.shift()();
    isDelivering = false;
  }

  /** @param isOnlyInto Whether only `into` has something to bring, so that no method is called. */
  function queueCatchUp(observer, source, isNew, isOnlyInto) {
    const appState = state;
    const slice = own(appState, source);
    for (const rule of rulesFor(observer, source)) if (slice) observer.due.add(rule.id);
    queue.push(() => {
      const { seen } = observer;
      const hasMissed = (rule) => {
        const { id, key, into, catchUp, method } = rule;
        if (into) return isBehind(observer, rule, slice ?? {});
        if (!slice || !catchUp || (method && isOnlyInto)) return false;
        // A rule that came into force after a `forget` does not get the state from before that.
        if (!observer.due.has(id)) return false;
        // An older rule is not told now of a key that left the slice without a word.
        if (!isNew(rule) && seen.has(id) && !Object.hasOwn(slice, key)) return false;
        return !(seen.has(id) && seen.get(id) === own(slice, key));
      };
      const missed = rulesFor(observer, source).filter(hasMissed);
      offer(observer, missed, { appState, source, slice: slice ?? {}, isCatchUp: true });
    });
  }

  /** @param declared The rules that have come or gone. Without it, the observer has joined. */
  function catchUp(candidates, declared) {
    const isNew = ({ source, key }) => !declared || Object.hasOwn(own(declared, source) ?? {}, key);
    const rulesOf = declared ? declaredRules : allRules;
    for (const observer of inTurnOrder(candidates)) {
      const sources = declared
        ? Object.keys(declared)
        : allRules(observer).map(({ source }) => source);
      for (const source of new Set(sources)) {
        const fresh = rulesOf(observer).filter((rule) => rule.source === source && isNew(rule));
        const isOnlyInto = fresh.every(({ into }) => into);
        if (fresh.some(({ into, catchUp }) => into || (catchUp && own(state, source))))
          queueCatchUp(observer, source, isNew, isOnlyInto);
      }
    }
    const mayAnswer = (observer) => rulesOf(observer).some((rule) => rule.answers && isNew(rule));
    if (requests.length && candidates.some(mayAnswer)) queueOffers();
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
    const concerns = ({ key, mode, into }) =>
      mode === 'always' ||
      (!into && own(slice, key) !== own(previous, key)) ||
      own(slice, key) !== own(replaced, key) ||
      (Object.hasOwn(slice, key) && !Object.hasOwn(replaced, key));

    const news = { appState, source, slice, previous, isShared };
    const isConcerned = (observer) => rulesFor(observer, source).some(concerns);
    const turns = inTurnOrder(observers.filter(isConcerned));
    for (const place of observers) {
      tellSelection(place, source, slice);
      if (!isConcerned(place)) continue;
      const observer = turns.shift();
      queue.push(() => offer(observer, rulesFor(observer, source), news));
    }
    flush();
  }

  function leave(observer) {
    observers = observers.filter((other) => other !== observer);
  }

  function join(fields) {
    const observer = { rules: {}, ...fields, seen: new Map(), unwired: new Map(), due: new Set() };
    observers.push(observer);
    catchUp([observer]);
    return () => leave(observer);
  }

  return {
    takeOver() {},

    emit: (source, key, payload) => send(source, key, payload),

    request: (source, key, payload) =>
      new Promise((resolve, reject) =>
        send(source, key, payload, { source, key, payload, resolve, reject }),
      ),

    exposeMethods: (name, methods) => join({ name, methods }),

    mountObserver: (name, methods, handler) => join({ name, methods, handler }),

    store: { getState: () => state },

    publish(source, patch) {
      const previous = own(state, source) ?? {};
      change(source, { ...previous, ...patch }, previous);
    },

    forget(source) {
      if (!own(state, source)) return;
      state = Object.fromEntries(Object.entries(state).filter(([name]) => name !== source));
      for (const observer of observers) {
        if (rulesFor(observer, source).some(({ into }) => into))
          queueCatchUp(observer, source, ({ into }) => into, true);
      }
      queue.push(() => {
        for (const { seen = new Map(), unwired = new Map() } of observers) {
          for (const id of seen.keys()) {
            if (id.startsWith(`${source}.`) || unwired.get(id) === source) seen.delete(id);
          }
          for (const [id, from] of unwired) if (from === source) unwired.delete(id);
        }
      });
      for (const observer of observers) tellSelection(observer, source, {});
      flush();
    },

    observe: (rules, handler, options) => join({ rules, handler, ...options }),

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
        const before = affected().map((observer) => [observer, allRules(observer)]);
        wirings = wirings.filter((other) => !added.includes(other));
        // An `into` whose key is left without any rule starts over at the next `forget`.
        for (const [observer, rules] of before) {
          for (const { id, source, key, into } of rules) {
            const isLeft = (rule) => rule.source === source && rule.key === key;
            if (into && observer.seen.has(id) && !declaredRules(observer).some(isLeft))
              observer.unwired.set(id, source);
          }
        }
        catchUp(affected(), Object.values(wiring)[0]);
      };
    },
  };
}
