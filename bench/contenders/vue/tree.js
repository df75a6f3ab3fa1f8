import { createApp, h } from 'vue';

/** Mounts one source beside a list of its observers, whose components alternate. */
export function mountTree(container, source, components, count, plugins = []) {
  const observers = () =>
    Array.from({ length: count }, (_, key) => h(components[key % components.length], { key }));
  const app = createApp({ render: () => h('div', [h(source), h('div', observers())]) });
  for (const plugin of plugins) app.use(plugin);
  app.mount(container);
  return app;
}

export const show = (count) => h('span', count);
