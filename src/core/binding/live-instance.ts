/**
 * Steps for a framework whose instance takes values before its first render, and outlives its name,
 * as an element does. They are no methods of `ComponentState`, so that other bindings' bundles drop them.
 */
import { causes } from '../page/causes.js';
import type { Slice } from '../protocol/index.js';
import { getOwn, isShallowEqual, pick, setOwn } from '../util/objects.js';
import type { Batch } from './batch.js';
import type { ComponentState } from './component-state.js';

/**
 * Takes what the first render has assigned after `mount`. A key that has a waiting value, or had no
 * value, gets that as its initial value. The waiting values follow at the next `connect`.
 */
export function addToInitialState(component: ComponentState, values: Slice): void {
  const { publisher, prefilled, initialState } = component;
  const { baseline, keys } = publisher;
  const filled = pick(values, [...(prefilled?.keys() ?? [])]);
  const waiting = { ...pick(values, Object.keys(publisher.sharedValues())), ...filled };
  // Another key may have been derived from the user's data, which `clear` must not bring back.
  const unset = Object.keys(values).filter((key) => getOwn(initialState!, key) === undefined);
  component.setInitial({ ...initialState, ...pick(values, unset), ...waiting });
  publisher.baseline = pick({ ...baseline, ...publisher.pickShared(values), ...filled }, keys);
  component.hasUnpublishedStart ||= !isShallowEqual(values, waiting);
  for (const key of Object.keys(filled)) prefilled!.delete(key);
}

/** For `StateHost.rename`. Publishes `current` to the old name, as if `batch` had not changed `keys`. */
export function commitWithout(
  { publisher, name }: ComponentState,
  current: Slice,
  keys: readonly string[],
  batch: Batch,
): void {
  let state = { ...current };
  for (const key of keys) state = setOwn(state, key, getOwn(publisher.baseline, key));
  causes.run(batch.causeOfChange(name), () => publisher.publish(state, batch));
}
