/** Several instances may share one initial state, so each instance gets a copy of it. */
import { isProxy, toRaw, unref } from 'vue';
import type { Slice } from '../core/binding/index.js';
import { addEntries, emptyLike, entriesOf, isContainer, isRecord } from './containers.js';
import { copyFields, type Copies } from './copies.js';
import { markTemplates } from './ownership.js';
import { snapshotOf } from './snapshot.js';

/** Makes the object for `reactive` to wrap. Refs and reactive objects in `initial` are not copied. */
export function copyInitial(initial: Slice): Record<string, unknown> {
  const template = isProxy(initial) ? (templateOf(initial, new Map()) as Slice) : initial;
  markTemplates(template);
  return copyFields(template, {}, new Map()) as Record<string, unknown>;
}

/** A plain copy of a reactive value as it is now, but with the getters and setters of its objects. */
function templateOf(value: unknown, templates: Copies): unknown {
  const view = unref(value);
  const raw = toRaw(view);
  if (!isContainer(raw) || !isProxy(view)) return snapshotOf(view);
  let template = templates.get(raw);
  if (template) return template;
  templates.set(raw, (template = emptyLike(raw)));
  for (const [key, item] of entriesOf(raw, view as object)) {
    const field = isRecord(raw) && Object.getOwnPropertyDescriptor(raw, key as PropertyKey)!;
    if (field && field.get) Object.defineProperty(template, key as PropertyKey, field);
    else addEntries(template, [[templateOf(key, templates), templateOf(item, templates)]]);
  }
  return template;
}
