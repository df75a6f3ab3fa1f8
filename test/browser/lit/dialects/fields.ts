import { property, state } from 'lit/decorators.js';
import { StruxElement } from 'strux';

/** Decorated fields, which Lit supports only as experimental decorators with assigned fields. */
export class Cart extends StruxElement {
  static override struxName = 'Cart';
  @property() label = 'cart';
  @state() count = 0;
  override state = { total: 0 };
}

export class Drawer extends StruxElement {
  static override struxName = 'Drawer';
  @property() override state = 'closed';
}

export const compared: number[] = [];

export class Picker extends StruxElement {
  static override struxName = 'Picker';
  @property({ hasChanged: (now: number, old) => compared.push(now) > 0 && now !== old })
  index = 0;
}
