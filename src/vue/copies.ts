/**
 * Vue changes state in place, so a state gets its own copy of each foreign value: one that others
 * hold too, such as another team's array, an earlier snapshot or the initial state.
 */
import { isProxy, toRaw, unref } from 'vue';
import { isObject, type Slice } from '../core/binding/index.js';
import { addEntries, emptyLike, entriesOf, fieldsOf, isContainer } from './containers.js';
import { foreign, lastSnapshots, markTemplates, owned, templates } from './ownership.js';
import { snapshotOf } from './snapshot.js';

/** Maps a foreign container to the state's own copy of it. */
export type Copies = Map<object, object>;

/**
 * Copies a foreign value deeply, and returns any other value as it is. Until the copy is changed,
 * Strux publishes the original in its place.
 */
export function ownCopyOf(value: unknown, copies: Copies): unknown {
  const original = toRaw(value) as object;
  if (!foreign.has(original)) return value;
  let copy = copies.get(original);
  if (copy) return copy;
  copies.set(original, (copy = emptyLike(original)));
  owned.add(copy);
  if (templates.has(original) && isObject(original)) return copyFields(original, copy, copies);
  lastSnapshots.set(copy, original);
  const copyOf = (part: unknown): unknown => ownCopyOf(part, copies);
  addEntries(
    copy,
    entriesOf(original).map(([key, item]) => [copyOf(key), copyOf(item)]),
  );
  return copy;
}

/** Copies an object of an initial state by its descriptors, so that getters and setters stay live. */
function copyFields(template: object, copy: object, copies: Copies): object {
  const fields = fieldsOf(template);
  for (const [key, field] of fields) {
    // The template may be frozen, and its copy must not be.
    const data = 'value' in field && { value: ownCopyOf(field.value, copies), writable: true };
    Object.defineProperty(copy, key as PropertyKey, { ...field, ...data, configurable: true });
  }
  // A template with a getter cannot serve as a snapshot, since its value would change.
  if (fields.every(([, field]) => 'value' in field)) lastSnapshots.set(copy, template);
  return copy;
}

/** Copies an initial state, which several instances may share. Refs and proxies are not copied. */
export function copyInitial(initial: Slice): Record<string, unknown> {
  const template = isProxy(initial) ? (templateOf(initial, new Map()) as Slice) : initial;
  markTemplates(template);
  return copyFields(template, {}, new Map()) as Record<string, unknown>;
}

/** A plain copy of a reactive value as it is now, but with the getters and setters of its objects. */
function templateOf(value: unknown, seen: Copies): unknown {
  const view = unref(value);
  const raw = toRaw(view);
  if (!isContainer(raw) || !isProxy(view)) return snapshotOf(view);
  let template = seen.get(raw);
  if (template) return template;
  seen.set(raw, (template = emptyLike(raw)));
  for (const [key, item] of entriesOf(raw, view as object)) {
    const field = isObject(raw) && Object.getOwnPropertyDescriptor(raw, key as PropertyKey)!;
    if (field && field.get) Object.defineProperty(template, key as PropertyKey, field);
    else addEntries(template, [[templateOf(key, seen), templateOf(item, seen)]]);
  }
  return template;
}
