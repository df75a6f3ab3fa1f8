import { observe, publish } from 'strux/core';
import { link } from 'strux/link';

publish('Tax', { amount: 0 });
observe({ Cart: { total: true } }, (appState, source, { total }) =>
  publish('Tax', { amount: total / 5 }),
);
link(self, { send: ['Tax'], receive: ['Cart'] });
