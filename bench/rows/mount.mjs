export const mountRow = {
  name: 'mount',
  title: 'Mounting 1,000 components of 20 kinds, each with state and a rule',
  workload: 'mount.js',
  contenders: {
    elements: { label: 'Strux with Lit elements', module: 'mount/elements.js' },
    classes: { label: 'Strux with React classes', module: 'mount/classes.js' },
    hooks: { label: 'Strux with React hooks', module: 'mount/hooks.js' },
    vue: { label: 'Strux with Vue', module: 'mount/vue.js' },
  },
  cases: [{ label: 'Per 1,000 components', settings: { components: 1000 } }],
  targets: [],
};
