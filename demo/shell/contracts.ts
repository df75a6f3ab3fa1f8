/** Checks the page against every team's contract. */
/* oxlint-disable no-restricted-imports -- Whoever wires the teams reads their contracts. */
import { checkContracts } from 'strux/contracts';
import { CarePlan } from '../care/contract.js';
import { Badge, Cart } from '../cart/contract.js';
import { Catalogue, Filter } from '../catalogue/contract.js';
import { Checkout } from '../checkout/contract.js';
import { Recent } from '../recent/contract.js';
import { Shipping } from '../shipping/contract.js';

// With `freeze`, a team that sorts the cart's lines in place gets an error at its own line.
checkContracts(
  { Badge, CarePlan, Cart, Catalogue, Checkout, Filter, Recent, Shipping },
  { freeze: true },
);
