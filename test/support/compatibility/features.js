/** What a copy offers from 2.1.0 on: the components with Vue's among them, and `persist`. */
import { useStruxState, useTakesState } from 'strux/vue';
import { createApp, nextTick } from 'vue';
import { mount as mountOlderKinds } from './components.js';

export * from './components.js';
export { persist } from 'strux/persist';

export const mount = {
  ...mountOlderKinds,

  async vue({ name, state = {}, shared, rules = {}, catchUp, handler }) {
    let own;
    const assign = (patch) => void Object.assign(own, patch);
    const app = createApp({
      setup() {
        own = useStruxState(name, state, { shared });
        useTakesState(rules, (...delivery) => handler?.(...delivery, assign), { name, catchUp });
        return () => null;
      },
    });
    app.mount(document.createElement('div'));
    await nextTick();
    return {
      setState(patch) {
        assign(patch);
        return nextTick();
      },
      read: () => ({ ...own }),
      remove: () => app.unmount(),
    };
  },
};
