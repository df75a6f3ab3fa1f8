/**
 * The getters, setters and refs of an initial state are its live parts. A value from `into`, shared
 * state or `clear` is plain data, so the live parts are put back into the state's copy of that value.
 */
import { isProxy, isRef, isShallow, reactive, toRaw, type Ref } from 'vue';
import { isObject } from '../core/binding/index.js';
import { addEntries, emptyLike, entriesOf, fieldsOf, isContainer } from './containers.js';
import { ownCopyOf, type Copies } from './copies.js';
import { foreign, lastSnapshots, owned } from './ownership.js';
import { isPlainRef, isPropertyRef, isWritableRef } from './refs.js';
import { snapshotOf } from './snapshot.js';

/** One key that is live, or that has something live further down. */
interface LivePart {
  /** The key's getter and setter, or its ref. */
  readonly field: PropertyDescriptor | undefined;
  readonly inner: LiveParts | undefined;
  /** The object that a `shallowRef` held at the start. */
  readonly first: unknown;
}

export type LiveParts = ReadonlyMap<unknown, LivePart>;

/**
 * The live parts of `value`, or `undefined` if it has none. A reactive object is not searched,
 * since it may be a parent's or a store's, and `clear` must not write to its refs.
 */
export function findLiveParts(value: unknown, seen = new Set<object>()): LiveParts | undefined {
  if (isProxy(value) || !isContainer(value) || seen.has(value)) return undefined;
  seen.add(value);
  const parts = new Map<unknown, LivePart>();
  for (const [key, field] of fieldsOf(value)) {
    const isLive = !('value' in field) || isRef(field.value);
    const held: unknown = isPlainRef(field.value) ? toRaw(field.value.value) : field.value;
    const inner = findLiveParts(held, seen);
    const first = isPlainRef(field.value) && isShallow(field.value) ? field.value.value : undefined;
    if (isLive || inner) parts.set(key, { field: isLive ? field : undefined, inner, first });
  }
  return parts.size ? parts : undefined;
}

/** Whether a value from elsewhere may be written to a key that has this descriptor. */
export function isWritable(field: PropertyDescriptor): boolean {
  if (!('value' in field)) return !!field.set;
  return !isRef(field.value) || isWritableRef(field.value);
}

/**
 * Makes a state's own copy of a value from elsewhere, and puts the live parts back in their places.
 *
 * @param isInitial Whether `root` is the key's initial value. In any other value, an array or a map
 * may hold other rows than those that had the live parts, so only objects get theirs back.
 */
export function copyWithLiveParts(
  root: unknown,
  rootPart: LivePart | undefined,
  copies: Copies,
  isInitial: boolean,
): unknown {
  function copyOf(value: unknown, part: LivePart | undefined): unknown {
    // A `shallowRef` may hold a component, which its owner compares by identity.
    if (isInitial && part?.first && snapshotOf(part.first) === value) return part.first;
    const original = value as object;
    const isRebuilt = part?.inner && foreign.has(original) && (isInitial || isObject(original));
    if (!isRebuilt || copies.has(original)) return ownCopyOf(value, copies);
    return rebuild(original, part.inner);
  }

  function rebuild(original: object, parts: LiveParts): object {
    const copy = emptyLike(original);
    copies.set(original, copy);
    owned.add(copy);
    lastSnapshots.set(copy, original);
    const values = new Map(entriesOf(original));
    for (const key of new Set([...values.keys(), ...parts.keys()])) {
      const part = parts.get(key);
      const ownKey = ownCopyOf(key, copies);
      if (part?.field && isObject(copy)) {
        Object.defineProperty(copy, key as PropertyKey, { ...part.field, configurable: true });
      } else if (values.has(key)) {
        addEntries(copy, [[ownKey, part?.field?.value ?? copyOf(values.get(key), part)]]);
      }
    }
    // Set refs and setters last, since a setter may need the data.
    for (const [key, part] of parts) {
      if (!part.field || !isWritable(part.field)) continue;
      // A missing key empties a ref that stores a value. A setter may not expect `undefined`.
      const target = part.field.value as Ref<unknown> | undefined;
      const isEmptied = isObject(copy) && (isPlainRef(target) || isPropertyRef(target));
      if (!values.has(key) && !isEmptied) continue;
      const [holder, name] = target ? [target, 'value'] : [reactive(copy), key as PropertyKey];
      if (Object.is(snapshotOf(Reflect.get(holder, name)), values.get(key))) continue;
      Reflect.set(holder, name, copyOf(values.get(key), part));
    }
    return copy;
  }

  return copyOf(root, rootPart);
}
