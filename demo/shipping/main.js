import { observe, publish } from 'strux/core';
import { money } from '../shared/money.js';
import styles from './shipping.css?inline';

const COST = 490;
const FREE_FROM = 6000;

const message = document.createElement('p');
const progress = document.createElement('progress');
progress.max = FREE_FROM;
progress.ariaLabel = 'Progress towards free shipping';

const style = document.createElement('style');
style.textContent = styles;
document.querySelector('#shipping')?.append(style, progress, message);

function update(subtotal = 0) {
  const missing = FREE_FROM - subtotal;
  progress.value = subtotal;
  if (missing <= 0) message.textContent = 'Your plants travel for free.';
  else if (subtotal) message.textContent = `Add ${money(missing)} more for free shipping.`;
  else message.textContent = `Free on orders from ${money(FREE_FROM)}.`;
  publish('Shipping', { cost: subtotal && missing > 0 ? COST : 0 });
}

update();

// Code without state gets the values of `into` in its handler. A method would not do here, since
// none is called when `clear` removes the subtotal.
observe(
  {},
  (_appState, _source, diff) => {
    const inputs = /** @type {Partial<import('strux/core').InputsOf<'Shipping'>>} */ (diff);
    update(inputs.subtotal);
  },
  { name: 'Shipping', id: 'shipping/main' },
);
