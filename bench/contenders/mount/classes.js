import { distinct } from '../distinct.js';
import { define, imports } from '../react/observer-class.js';
import { mountOf } from './react-root.js';

const classes = distinct(define, imports);
for (const Observer of classes) Observer.takesStateWhen({ Source: { count: true } });

export const mount = mountOf(classes);
