import { html, unsafeCSS } from 'lit';
import { state } from 'lit/decorators.js';
import { StruxElement, type InputsOf, type MethodsOf } from 'strux';
import styles from './badge.css?inline';

export class Badge extends StruxElement implements InputsOf<'Badge'>, MethodsOf<'Badge'> {
  static override struxName = 'Badge';
  static override struxKeys = [];
  static override styles = unsafeCSS(styles);

  /** The wiring sets it. */
  @state() count = 0;

  pulse() {
    if (matchMedia('(prefers-reduced-motion)').matches) return;
    this.renderRoot.querySelector('span')?.animate({ scale: [1, 1.25, 1] }, 200);
  }

  override render() {
    return html`<a href="#cart" aria-live="polite" aria-atomic="true">
      Cart <span>${this.count}</span>
    </a>`;
  }
}
