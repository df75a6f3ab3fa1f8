import { state } from 'lit/decorators.js';
import { StruxElement } from 'strux';

/** A `#private` accessor, which only standard decorators can declare. */
export class Cart extends StruxElement {
  @state({ hasChanged: (now: { id: number }, old?: { id: number }) => now.id !== old?.id })
  accessor #item = { id: 1 };

  choose(id: number): void {
    this.#item = { id };
  }

  override render(): number {
    return this.#item.id;
  }
}
