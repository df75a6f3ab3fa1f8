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
  watchPostEffect,
  type ComponentInternalInstance,
} from 'vue';
import { currentInstance } from './internals.js';
import { untracked } from './untracked.js';

export function isOnServer(): boolean {
  if (getCurrentInstance()) return !!inject(ssrContextKey, null);
  // Such as a store that a router's guard creates for one request. A worker has no document either.
  return typeof document === 'undefined' && !('importScripts' in globalThis);
}

/** Vue gives a component its element before `setup` if a server has rendered that. */
function isHydrating(): boolean {
  const instance = currentInstance();
  const element = instance && !instance.isMounted && instance.vnode?.el;
  // A vnode that is used again has one too: that of its last mount, which has left the document.
  return !!element && (element.isConnected || !instance.root?.isMounted);
}

/** False in the scope of a store, which outlives the component that happened to use it first. */
function isComponent(): boolean {
  const instance = currentInstance();
  return !!instance && instance.scope === getCurrentScope();
}

export function onEnd(end: () => void): void {
  onScopeDispose(end, true);
}

/** Calls `start` at once, unless the first render has to match a server's. */
export function afterHydration(start: () => void): void {
  // Unlike `onMounted`, this comes ahead of the children's hooks, which may already change state.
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

/** `afterMount`, and then whenever `<KeepAlive>` hides or shows it. `show` may come twice in a row. */
export function whileShown(show: () => void, hide: () => void): void {
  if (!isComponent()) return afterHydration(show);
  const [instance, scope] = [getCurrentInstance(), getCurrentScope()!];
  onDeactivated(hide);
  onActivated(() => scope.active && show());
  afterMount(() => isPutAway(instance) || show());
}
