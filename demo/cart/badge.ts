import { html, unsafeCSS } from 'lit';
import { state } from 'lit/decorators.js';
import { StruxElement } from 'strux';
import styles from './badge.css?inline';

export class Badge extends StruxElement {
  static override struxName = 'Badge';
  static override struxKeys = [];
  static override styles = unsafeCSS(styles);

  /** The wiring sets it. */
  @state() count = 0;

  override render() {
    return html`<a href="#cart" aria-live="polite" aria-atomic="true">
      Cart <span>${this.count}</span>
    </a>`;
  }
}
