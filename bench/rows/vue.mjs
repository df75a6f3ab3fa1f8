import { atMost } from './targets.mjs';

export const vueRows = [
  {
    name: 'vue',
    title: "One component's change shown by 1,000 Vue components of 20 kinds",
    workload: 'render.js',
    contenders: {
      strux: { label: 'Strux with `useStruxValue`', module: 'vue/strux.js' },
      handler: { label: 'Strux with `useTakesState`', module: 'vue/strux-handler.js' },
      into: { label: 'Strux with `into`', module: 'vue/strux-into.js' },
      floor: { label: 'Vue alone (the floor)', module: 'vue/floor.js' },
      pinia: { label: 'Pinia', module: 'vue/pinia.js' },
    },
    cases: [{ label: 'Per change', settings: { observers: 1000 } }],
    targets: [
      atMost(1.3, 'Pinia', ['pinia']),
      atMost(2.5, 'Pinia, with `into`', ['pinia'], { subject: 'into', aim: 1.3 }),
    ],
  },
];
