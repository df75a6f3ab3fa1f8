/** Storages to test with, and what an earlier visit or another tab would have left in one. */
import { expect } from '@open-wc/testing';
import { store } from 'strux/core';
import { takeErrors } from '../../support/page.js';

export const HEAD = 'strux::Cart';
export const runtime = document[Symbol.for('strux')];
export const slice = (name = 'Cart') => store.getState()[name];

/** A storage that cannot list its keys. It records writes, and holds `room` characters of text. */
export function memoryStorage(entries = {}) {
  const texts = new Map(Object.entries(entries));
  return {
    texts,
    writes: [],
    room: Infinity,
    isBlocked: false,
    check() {
      if (this.isBlocked) throw new DOMException('Blocked.', 'SecurityError');
    },
    getItem(key) {
      this.check();
      return texts.get(key);
    },
    setItem(key, text) {
      this.check();
      const size = [...new Map(texts).set(key, text).values()].join('').length;
      if (size > this.room) throw new DOMException('Full.', 'QuotaExceededError');
      this.writes.push(key);
      texts.set(key, text);
    },
    removeItem(key) {
      this.check();
      texts.delete(key);
    },
  };
}

/** The entries for values that are plain JSON. */
export function entriesOf(values, { head = HEAD, clock = 1, ...fields } = {}) {
  const record = { format: 1, generation: 'g', version: 1, keys: Object.keys(values), ...fields };
  return Object.fromEntries([
    [head, JSON.stringify(record)],
    ...Object.entries(values).map(([key, value]) => [
      `${head}:${record.generation}:${record.version}:${key}`,
      JSON.stringify([clock, 'other', value]),
    ]),
  ]);
}

export function seed(values, options, storage = localStorage) {
  for (const entry of Object.entries(entriesOf(values, options))) storage.setItem(...entry);
}

/** The saved values, as JSON data, read without Strux. */
export function savedIn(storage = localStorage, head = HEAD) {
  const { generation, version, keys = [] } = JSON.parse(storage.getItem(head) ?? '{}');
  return Object.fromEntries(
    keys.flatMap((key) => {
      const text = storage.getItem(`${head}:${generation}:${version}:${key}`);
      return text ? [[key, JSON.parse(text)[2]]] : [];
    }),
  );
}

/** Tells the page that another tab has written. */
export function announce(key = HEAD, fields = {}) {
  const newValue = key && localStorage.getItem(key);
  dispatchEvent(
    new StorageEvent('storage', { key, newValue, storageArea: localStorage, ...fields }),
  );
}

export function expectOneReport(pattern) {
  const messages = takeErrors().map(({ message }) => message);
  expect(messages, messages.join('\n')).to.have.length(1);
  expect(messages[0]).to.match(pattern);
}

beforeEach(() => {
  localStorage.clear();
  sessionStorage.clear();
});
