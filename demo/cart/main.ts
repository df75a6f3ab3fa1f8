import { Badge } from './badge.js';
import { Cart } from './cart.js';

customElements.define('shop-cart', Cart);
customElements.define('shop-badge', Badge);
