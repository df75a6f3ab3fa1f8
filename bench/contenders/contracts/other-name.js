/** Plain Strux, while a contract is live for a name that does not change. */
import { checkContracts } from 'strux/contracts';
import { publish } from 'strux/core';
import * as v from 'valibot';

export { createSources } from '../plain/strux.js';

checkContracts({ Cart: { state: { count: v.number() } } });
publish('Cart', { count: 0 });
