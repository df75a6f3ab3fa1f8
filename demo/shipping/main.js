import { exposeMethods, publish } from 'strux/core';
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

/** @param {number} subtotal */
function quote(subtotal) {
  const missing = FREE_FROM - subtotal;
  progress.value = subtotal;
  if (missing <= 0) message.textContent = 'Your plants travel for free.';
  else if (subtotal) message.textContent = `Add ${money(missing)} more for free shipping.`;
  else message.textContent = `Free on orders from ${money(FREE_FROM)}.`;
  publish('Shipping', { cost: subtotal && missing > 0 ? COST : 0 });
}

quote(0);
exposeMethods('Shipping', { quote }, { id: 'shipping/main' });
