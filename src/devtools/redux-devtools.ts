import { listen } from '../core/page/reports.js';
import type { RuntimeEvent, Slice, Slices } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { changedKeys, contentsOf, preview, shorten } from './values.js';

/** How many actions the extension keeps. Its documented default does not apply to `connect`. */
const MAX_AGE = 50;

const MAX_DEPTH = 12;
const MAX_ENTRIES = 1000;
const MAX_TEXT = 10_000;
/** Shared parts are copied each time that they occur, so a small value can unfold into a vast one. */
const MAX_VALUES = 10_000;

/** A bounded copy that `JSON.stringify` takes. What JSON cannot hold becomes a short preview. */
function toJson(root: unknown): unknown {
  let remaining = MAX_VALUES;

  function copy(value: unknown, parents: readonly unknown[]): unknown {
    if (typeof value === 'string') return shorten(value, MAX_TEXT);
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (parents.includes(value)) return '(circular)';
    if (remaining <= 0) return '…';
    const contents = parents.length < MAX_DEPTH && contentsOf(value, MAX_ENTRIES);
    if (!contents) return preview(value);

    remaining -= contents.entries.length;
    const path = [...parents, value];
    const entries = contents.entries.map(([key, item]) => [key, copy(item, path)] as const);
    const omitted = contents.size - entries.length;
    if (omitted) entries.push(['…', `${omitted} more`]);
    return contents.isList ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  return copy(root, []);
}

/** The part of the browser extension's API that is used here. */
interface Extension {
  connect(options: object): {
    init(state: unknown): void;
    send(action: { type: string; [field: string]: unknown }, state: unknown): void;
    unsubscribe(): void;
  };
}

/**
 * Logs each change to the Redux DevTools browser extension, as an action named after its source.
 * A `clear` is a change. Events and requests change no state, and are left out.
 *
 * The log is view-only: time travel and dispatching are off. Values that JSON cannot hold are sent as
 * short previews. The extension keeps the last 50 actions. Without the extension, nothing happens.
 *
 * @returns A function that stops logging.
 * @example
 * const disconnect = connectReduxDevTools();
 */
export function connectReduxDevTools(): () => void {
  const { __REDUX_DEVTOOLS_EXTENSION__: extension } = globalThis as {
    __REDUX_DEVTOOLS_EXTENSION__?: Extension;
  };
  if (!extension) return () => {};

  const connection = extension.connect({
    name: 'Strux',
    maxAge: MAX_AGE,
    // The extension switches off every feature that is not listed.
    features: { pause: true, export: true },
  });
  const copies = new WeakMap<Slice, unknown>();
  /** The state as of the last logged event. The store itself may be further on. */
  let logged: Slices = runtime.store.getState();
  /** The name that was just cleared. The `'forget'` event that follows must not be logged too. */
  let cleared: string | undefined;

  function snapshot(): unknown {
    return Object.fromEntries(
      Object.entries(logged).map(([name, slice]) => {
        if (!copies.has(slice)) copies.set(slice, toJson(slice));
        return [name, copies.get(slice)];
      }),
    );
  }

  function onEvent(event: RuntimeEvent): void {
    if (event[0] === 'change' && !event[1].catchUp) {
      const { source, state, previous, cause, appState, isClear, via } = event[1];
      if (isClear) cleared = source;
      const type = isClear ? `clear(${source})` : source;
      logged = appState;
      const changed = changedKeys(state, previous);
      connection.send(
        { type, changed, cause: cause?.source ?? null, ...(via && { via }) },
        snapshot(),
      );
    } else if (event[0] === 'forget' && event[1] === cleared) {
      cleared = undefined;
    } else if (event[0] === 'forget') {
      const { [event[1]]: _slice, ...rest } = logged;
      logged = rest;
      connection.send({ type: `forget(${event[1]})` }, snapshot());
    }
  }

  connection.init(snapshot());
  const stop = listen(onEvent);
  return () => {
    if (stop()) connection.unsubscribe();
  };
}
