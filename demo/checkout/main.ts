import { Checkout } from './checkout.js';

customElements.define('shop-checkout', Checkout);
