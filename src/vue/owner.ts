/** The lifecycle of a composable's owner: a component, another effect scope, or a server's render. */
import {
  getCurrentInstance,
  getCurrentScope,
  inject,
  onActivated,
  onDeactivated,
  onMounted,
  onScopeDispose,
  watchPostEffect,
  type ComponentInternalInstance,
} from 'vue';
import { currentInstance } from './internals.js';
import { ssrContextKey } from './needs-vue-3.5.js';
import { untracked } from './untracked.js';

export function isOnServer(): boolean {
  if (getCurrentInstance()) return !!inject(ssrContextKey, null);
  // No component: say, a store that a router's guard creates. A worker has no document, but is no
  // server.
  return typeof document === 'undefined' && !('importScripts' in globalThis);
}

/** Before `setup`, Vue gives a component its element if a server has rendered that element. */
function isHydrating(): boolean {
  const instance = currentInstance();
  const element = instance && !instance.isMounted && instance.vnode?.el;
  // A reused vnode has an element too, but that one is from its last mount and has left the
  // document.
  return !!element && (element.isConnected || !instance.root?.isMounted);
}

/** Whether the owner is a component. A store's scope is not: it outlives the component that made it. */
function isComponent(): boolean {
  const instance = currentInstance();
  return !!instance && instance.scope === getCurrentScope();
}

export function onEnd(end: () => void): void {
  onScopeDispose(end, true);
}

/** Calls `start` at once, unless the first render has to match a server's. */
export function afterHydration(start: () => void): void {
  // Unlike `onMounted`, a post effect runs before the children's hooks, which may change state.
  if (isHydrating()) watchPostEffect(() => untracked(start));
  else start();
}

/** Calls `start` when a component has mounted. Another scope has nothing to wait for but hydration. */
export function afterMount(start: () => void): void {
  const scope = getCurrentScope();
  if (!isComponent() || getCurrentInstance()!.isMounted) afterHydration(start);
  // Vue also calls the hooks of a component that has gone again in the same flush.
  else onMounted(() => scope!.active && start());
}

function isPutAway(instance: ComponentInternalInstance | null): boolean {
  return !!instance && (instance.isDeactivated || isPutAway(instance.parent));
}

/**
 * Calls `show` at the mount and when `<KeepAlive>` brings the component back, and `hide` when it
 * puts the component away. `show` may be called twice in a row.
 */
export function whileShown(show: () => void, hide: () => void): void {
  if (!isComponent()) return afterHydration(show);
  const [instance, scope] = [getCurrentInstance(), getCurrentScope()!];
  onDeactivated(hide);
  onActivated(() => scope.active && show());
  afterMount(() => isPutAway(instance) || show());
}
