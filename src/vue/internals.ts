/** The fields of Vue that its manual does not promise. A version that lacks one gets a report. */
import {
  getCurrentInstance,
  version,
  type ComponentInternalInstance,
  type EffectScope,
  type Ref,
} from 'vue';
import { reportOnce } from '../core/binding/index.js';

/** Vue's types have every field that Strux reads, except `scope`. */
export type Instance = ComponentInternalInstance & { readonly scope?: EffectScope };

/** For each field of a component instance, what goes wrong without it. */
const INSTANCE_FIELDS = Object.entries({
  scope: 'a component may publish and observe before it has mounted',
  isMounted: 'a composable that is called after the mount may never start',
  isDeactivated: 'a component that <KeepAlive> has put away may still observe',
  parent: 'a component that <KeepAlive> has put away may still observe',
  root: 'hydration may not match the HTML from the server',
  props: 'clear and shared state may overwrite a prop',
});

function reportMissing(field: string, consequence: string): void {
  const problem = `Vue ${version} has no ${field}, so ${consequence}. Upgrade Strux, or use an earlier Vue.`;
  reportOnce(`Vue's ${field}`, problem);
}

/** The component whose `setup` or hook is running, if any. */
export function currentInstance(): Instance | null {
  const instance = getCurrentInstance();
  if (!instance) return null;
  for (const [field, consequence] of INSTANCE_FIELDS) {
    if (!(field in instance)) reportMissing(`instance.${field}`, consequence);
  }
  if (instance.vnode?.el === undefined) {
    reportMissing('instance.vnode.el', 'hydration may not match the HTML from the server');
  }
  return instance;
}

/** For the ref that `toRef(object, key)` has made, that object. */
export function objectBehind(propertyRef: Ref): object | undefined {
  const object = Reflect.get(propertyRef, '_object') as object | undefined;
  if (!object) {
    reportMissing('toRef()._object', 'into, shared state and clear do not set a ref from toRef');
  }
  return object;
}
