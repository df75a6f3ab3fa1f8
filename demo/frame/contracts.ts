/** Checks the frame against the contracts of the names that it has. */
/* oxlint-disable no-restricted-imports -- Whoever wires the teams reads their contracts. */
import { checkContracts } from 'strux/contracts';
import { Cart } from '../cart/contract.js';
import { Checkout } from '../checkout/contract.js';
import { Shipping } from '../shipping/contract.js';

checkContracts({ Cart, Checkout, Shipping }, { freeze: true });
