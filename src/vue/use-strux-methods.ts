import {
  getCurrentInstance,
  getCurrentScope,
  onBeforeMount,
  watch,
  type MaybeRefOrGetter,
} from 'vue';
import { checkMethods, hearEventsOfMount, MethodSet } from '../core/binding/index.js';
import { callUser } from './call-user.js';
import { queuePostFlushCb, toValue } from './needs-vue-3.5.js';
import { isOnServer, onEnd, whileShown } from './owner.js';
import { asForeign } from './snapshot.js';
import { untracked } from './untracked.js';

/**
 * Gives methods to an observer's name, for the `call` and `answer` rules of `wire`. A component's
 * methods are called from its mount, except while `<KeepAlive>` has put it away. In another effect
 * scope they count at once, so one may be called before this returns.
 *
 * @throws {TypeError} If the name or a method is malformed.
 * @example
 * useStruxMethods('Cart', { add: (product) => cart.lines.push(product) });
 */
export function useStruxMethods(name: MaybeRefOrGetter<string>, methods: object): void {
  const readName = (): string => checkMethods('useStruxMethods', toValue(name), methods);
  untracked(readName);
  if (isOnServer()) return;

  const member = new MethodSet(methods, (method, argument) =>
    callUser(() => method(asForeign(argument))),
  );
  const scope = getCurrentScope();
  const connect = (phase: 'paused' | 'settling'): void =>
    untracked(() => {
      if (member.connect(readName(), phase)) queuePostFlushCb(() => member.settle());
    });
  // The component's state hook is live before the mount, and while the component is put away.
  connect('paused');
  watch(readName, () => connect(member.isPaused ? 'paused' : 'settling'));
  onEnd(() => member.disconnect());
  whileShown(
    () => member.isPaused && connect('settling'),
    () => scope?.active && connect('paused'),
  );
  // A component's children mount first, and the component has to hear what they emit.
  if (member.isPaused && getCurrentInstance()) onBeforeMount(() => hearEventsOfMount(member));
}
