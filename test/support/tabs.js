/**
 * Simulated tabs, each with its own copy of the built package. As in Chromium, a tab reads and writes
 * a cache. Its writes reach the shared storage late, other caches later, and listeners later still.
 */
import { compileFunction } from 'node:vm';
import { bundle } from './bundle.js';

const script = await bundle(`export * from 'strux/core'; export * from 'strux/persist';`, {
  format: 'iife',
  globalName: 'strux',
});
const load = compileFunction(`${script}; return strux;`, [
  'globalThis',
  'window',
  'document',
  'crypto',
  'queueMicrotask',
]);

function apply(texts, { key, newValue }) {
  if (key === null) texts.clear();
  else if (newValue === null) texts.delete(key);
  else texts.set(key, newValue);
}

class Tab {
  outbox = [];
  inbox = [];
  events = [];
  errors = [];
  #cache;
  /** Its writes that have not come back yet. They hide other tabs' writes to the same key. */
  #unconfirmed = new Set();
  #listeners = new Set();
  #microtasks = [];

  constructor(texts, random) {
    const cache = (this.#cache = new Map(texts));
    this.localStorage = {
      get length() {
        return cache.size;
      },
      key: (index) => [...cache.keys()][index],
      getItem: (key) => cache.get(key) ?? null,
      setItem: (key, text) => cache.get(key) === text || this.#write(key, text),
      removeItem: (key) => cache.has(key) && this.#write(key, null),
      clear: () => this.#write(null, null),
    };
    const window = {
      localStorage: this.localStorage,
      addEventListener: (type, listener) => type === 'storage' && this.#listeners.add(listener),
      removeEventListener: (_type, listener) => this.#listeners.delete(listener),
    };
    const crypto = { getRandomValues: (array) => array.map(() => random(2 ** 30)) };
    this.strux = load({}, window, {}, crypto, (job) => this.#microtasks.push(job));
    this.strux.onError((error) => this.errors.push(error.message));
  }

  get slice() {
    return this.strux.store.getState().Cart ?? {};
  }

  /** Runs `work` as one task. */
  run(work) {
    work(this.strux);
    while (this.#microtasks.length) this.#microtasks.shift()();
  }

  receive() {
    const { write, oldValue } = this.inbox.shift();
    if (this.#unconfirmed.delete(write)) return;
    const unconfirmed = [...this.#unconfirmed];
    apply(this.#cache, write);
    for (const own of unconfirmed) apply(this.#cache, own);
    this.events.push({ ...write, oldValue, storageArea: this.localStorage });
  }

  dispatch() {
    const event = this.events.shift();
    this.run(() => this.#listeners.forEach((listener) => listener(event)));
  }

  #write(key, newValue) {
    const write = { key, newValue };
    apply(this.#cache, write);
    this.#unconfirmed.add(write);
    this.outbox.push(write);
  }
}

export class Browser {
  texts = new Map();
  tabs = [];
  writes = 0;
  #state;

  constructor(seed) {
    this.#state = seed * 7919;
  }

  /** A whole number below `limit`. */
  random = (limit) => {
    this.#state = (this.#state * 48271) % 2147483647;
    return Math.floor((this.#state / 2147483647) * limit);
  };

  /** Opens a tab that persists `Cart`, or without options one that does not. */
  open(options) {
    const tab = new Tab(this.texts, this.random);
    this.tabs.push(tab);
    if (options) tab.run(({ persist }) => persist('Cart', options));
    return tab;
  }

  /** Takes one of the steps that are due, at random, and says whether there was one. */
  step() {
    const due = this.tabs.flatMap((tab) => [
      ...(tab.outbox.length ? [() => this.#commit(tab)] : []),
      ...(tab.inbox.length ? [() => tab.receive()] : []),
      ...(tab.events.length ? [() => tab.dispatch()] : []),
    ]);
    due[this.random(due.length)]?.();
    return due.length > 0;
  }

  settle() {
    for (let steps = 0; this.step(); steps++) {
      if (steps > 50_000) throw new Error('The tabs never fall silent.');
    }
  }

  #commit(writer) {
    const write = writer.outbox.shift();
    const oldValue = this.texts.get(write.key) ?? null;
    const isChange = write.key === null ? this.texts.size > 0 : oldValue !== write.newValue;
    apply(this.texts, write);
    this.writes++;
    for (const tab of isChange ? this.tabs : [writer]) tab.inbox.push({ write, oldValue });
  }
}
