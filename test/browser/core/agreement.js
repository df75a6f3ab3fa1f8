import { expect } from '@open-wc/testing';

const own = (object, key) => (object && Object.hasOwn(object, key) ? object[key] : undefined);

/**
 * Wraps `page` so as to know what each `select`, and each observer called Plain, has last heard.
 * `check` compares that with the store, and returns how many values it compared.
 */
export function watchAgreement(page) {
  const selections = new Set();
  const observers = new Set();
  const wirings = new Set();
  const instances = new Set();
  const everShared = new Set();
  const everForgotten = new Set();

  /** Keeps `entry` in `set` from before `start` until its result is called. */
  function track(set, entry, start) {
    set.add(entry);
    const stop = start();
    return () => (set.delete(entry), stop());
  }

  function noteName(instance, name) {
    instances.delete(instance);
    if ([...instances].some((other) => other.name === name)) everShared.add(name);
    instances.add(Object.assign(instance, { name }));
  }

  const api = {
    ...page,
    forget: (name) => (everForgotten.add(name), page.forget(name)),
    wire: (wiring, options) =>
      track(wirings, { rules: wiring.Plain ?? {} }, () => page.wire(wiring, options)),
    observe(rules, handler, options) {
      if (options.name !== 'Plain') return page.observe(rules, handler, options);
      const heard = new Map();
      function hear(appState, source, diff) {
        for (const [key, value] of Object.entries(diff)) heard.set(`${source}.${key}`, value);
        handler(appState, source, diff);
      }
      return track(observers, { rules, heard }, () => page.observe(rules, hear, options));
    },
    select: (source, key) => ({
      subscribe(subscriber) {
        const selection = { source, key };
        const hear = (value) => subscriber((selection.heard = value));
        return track(selections, selection, () => page.select(source, key).subscribe(hear));
      },
    }),
    mount(name, ...rest) {
      const instance = {};
      noteName(instance, name);
      const { setState, rename, unmount } = page.mount(name, ...rest);
      return {
        setState,
        rename: (next) => (noteName(instance, next), rename(next)),
        unmount: () => (instances.delete(instance), unmount()),
      };
    },
  };

  function check() {
    const state = page.store.getState();
    const pairs = [...selections].map(({ source, key, heard }) => [
      heard,
      own(own(state, source), key),
    ]);
    for (const observer of observers) {
      for (const [source, keys] of [observer, ...wirings].flatMap(({ rules }) =>
        Object.entries(rules),
      )) {
        if (everShared.has(source)) continue;
        for (const [key, value] of Object.entries(own(state, source) ?? {})) {
          // `forget` calls no handler, and to an observer that starts over `undefined` is no news.
          if (!Object.hasOwn(keys, key) || (value === undefined && everForgotten.has(source)))
            continue;
          pairs.push([observer.heard.get(`${source}.${key}`), value]);
        }
      }
    }
    expect(pairs.filter(([heard, stored]) => heard !== stored)).to.eql([]);
    return pairs.length;
  }

  return { api, check };
}
