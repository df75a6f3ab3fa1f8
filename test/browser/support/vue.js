import { createApp, effectScope, h, KeepAlive, nextTick, render, shallowRef, toRaw } from 'vue';
import { useStruxMethods, useStruxState, useTakesState } from 'strux/vue';
import { defineHooks } from './hooks.js';
import { afterTest, container } from './page.js';

/** Mounts a component as an app of its own. Vue's warnings and errors fail the test. */
export function mountApp(component, host = container(), create = createApp) {
  const app = create(typeof component === 'function' ? { setup: component } : component);
  app.config.warnHandler = (message) => reportError(new Error(`[Vue warn] ${message}`));
  app.config.errorHandler = (error) => reportError(error);
  app.mount(host);
  let isMounted = true;
  function unmount() {
    if (isMounted) app.unmount();
    isMounted = false;
  }
  afterTest(unmount);
  return { host, unmount };
}

/** Runs `setup` in an effect scope of its own, which ends with the test. */
export function inScope(setup) {
  const scope = effectScope(true);
  afterTest(() => scope.stop());
  return scope.run(setup);
}

export const vue = {
  label: 'Vue',
  define: defineHooks,
  /** An assignment of an equal value does nothing in Vue. */
  ignoresEqualValues: true,
  async place({ name, state = {}, takes, methodsOf, options }, ownName) {
    const struxName = shallowRef(ownName ?? name);
    let reactiveState;
    const instance = {
      heard: [],
      get state() {
        return toRaw(reactiveState);
      },
      setState(update) {
        Object.assign(reactiveState, typeof update === 'function' ? update(reactiveState) : update);
      },
      set: (update) => (instance.setState(update), nextTick()),
      rename: (next) => (struxName.value = next),
    };
    const Component = {
      setup() {
        reactiveState = useStruxState(struxName, state, options);
        const handler = (...args) => (
          instance.heard.push(args.slice(1)),
          takes?.apply(instance, args)
        );
        useTakesState({}, handler, { name: struxName });
        if (methodsOf) useStruxMethods(struxName, methodsOf(instance));
        return () => null;
      },
    };
    const host = container();
    const show = (isShown) => render(h(KeepAlive, null, [isShown ? h(Component) : null]), host);
    instance.show = () => show(true);
    instance.hide = () => show(false);
    instance.leave = () => render(null, host);
    afterTest(instance.leave);
    instance.show();
    await nextTick();
    return instance;
  },
};
