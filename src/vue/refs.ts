/** Tells the kinds of ref apart. Vue has no test for them, but each kind has a class of its own. */
import { isReadonly, isRef, ref, toRaw, toRef, type Ref } from 'vue';
import { currentInstance, objectBehind, type Instance } from './internals.js';

const PLAIN_REF: unknown = Object.getPrototypeOf(ref());
const PROPERTY_REF: unknown = Object.getPrototypeOf(toRef({ key: 0 }, 'key'));

/** The props of the components that have called `useStruxState`, and of their ancestors. */
const knownProps = new WeakSet<object>();

/** True for `ref` and `shallowRef`, which hold their value themselves. */
export function isPlainRef(value: unknown): value is Ref<unknown> {
  return isRef(value) && Object.getPrototypeOf(value) === PLAIN_REF;
}

/** True for `toRef(object, key)`, and so for the refs that `toRefs` makes. */
export function isPropertyRef(value: unknown): value is Ref<unknown> {
  return isRef(value) && Object.getPrototypeOf(value) === PROPERTY_REF;
}

/**
 * Records the current component's props, so call during `setup`. `isReadonly` cannot tell props
 * from other objects, since they are read-only in Vue's development build alone.
 */
export function noteProps(): void {
  for (let above: Instance | null = currentInstance(); above?.props; above = above.parent) {
    const props = toRaw(above.props);
    // Whoever has added these props has added those of their ancestors too.
    if (knownProps.has(props)) return;
    knownProps.add(props);
  }
}

/** False for a ref that only follows something else: a read-only computed, a getter or a prop. */
export function isWritableRef(target: Ref<unknown>): boolean {
  if (!isPropertyRef(target)) return !isReadonly(target);
  const object = objectBehind(target);
  return !!object && !isReadonly(target) && !isReadonly(object) && !knownProps.has(toRaw(object));
}
