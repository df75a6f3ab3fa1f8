import { property, state } from 'lit/decorators.js';
import { StruxElement } from 'strux';

/** Decorated accessors, which work in both dialects. */
export class Cart extends StruxElement {
  static override struxName = 'Cart';
  @property() accessor label = 'cart';
  @state() accessor count = 0;
  override state = { total: 0 };
}

export class Drawer extends StruxElement {
  static override struxName = 'Drawer';
  @property() override accessor state = 'closed';
}

export const compared: number[] = [];

export class Picker extends StruxElement {
  static override struxName = 'Picker';
  @property({ hasChanged: (now: number, old) => compared.push(now) > 0 && now !== old })
  accessor index = 0;
}
