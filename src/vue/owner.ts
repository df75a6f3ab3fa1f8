/** Whom a composable is called for: a component, another effect scope, or a server's render. */
import {
  getCurrentInstance,
  getCurrentScope,
  inject,
  onActivated,
  onDeactivated,
  onMounted,
  onScopeDispose,
  ssrContextKey,
  type EffectScope,
} from 'vue';

export function isOnServer(): boolean {
  if (getCurrentInstance()) return !!inject(ssrContextKey, null);
  // Such as a store that a router's guard creates for one request. A worker has no document either.
  return typeof document === 'undefined' && !('importScripts' in globalThis);
}

/** Vue gives a component its element before `setup` only if a server has rendered that. */
function isHydrating(): boolean {
  const instance = getCurrentInstance();
  return !!instance && !instance.isMounted && !!instance.vnode.el;
}

/** False in the scope of a store, which outlives the component that happened to use it first. */
function isComponent(): boolean {
  // Vue's types leave the field out.
  const instance = getCurrentInstance() as { scope?: EffectScope } | null;
  return !!instance && instance.scope === getCurrentScope();
}

export function onEnd(end: () => void): void {
  onScopeDispose(end, true);
}

/** Vue also calls the hooks of a component that has gone again in the same flush. */
function onceMounted(start: () => void): void {
  const scope = getCurrentScope();
  if (getCurrentInstance()!.isMounted) start();
  else onMounted(() => scope?.active === false || start());
}

/** Calls `start` at once, unless the first render has to match a server's. */
export function afterHydration(start: () => void): void {
  if (isHydrating()) onceMounted(start);
  else start();
}

/** Calls `start` when a component has mounted. Another scope has nothing to wait for but hydration. */
export function afterMount(start: () => void): void {
  if (isComponent()) onceMounted(start);
  else afterHydration(start);
}

/** For a component in `<KeepAlive>`. `show` may also be called for one that has not been hidden. */
export function onKeptAlive(hide: () => void, show: () => void): void {
  if (!isComponent()) return;
  const scope = getCurrentScope()!;
  onDeactivated(hide);
  onActivated(() => scope.active && show());
}
