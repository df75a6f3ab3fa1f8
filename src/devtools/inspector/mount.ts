import { checkObject, reject } from '../../core/util/checks.js';
import { StruxInspector } from './strux-inspector.js';

const TAG = 'strux-inspector';

/**
 * Adds the inspector to the page, docked at the bottom. The panel records from now on, also while
 * collapsed. A page has one: mounting again, from any bundle, replaces the earlier panel.
 *
 * @param options With `open: false`, the panel starts collapsed.
 * @returns A function that removes the panel.
 * @throws {Error} If there is no document, as on a server.
 * @example
 * const unmount = mountInspector();
 */
export function mountInspector(options: { readonly open?: boolean | undefined } = {}): () => void {
  const { open = true } = checkObject("mountInspector's options", options);
  if (typeof open !== 'boolean') reject("mountInspector's open", 'true or false', open);
  if (!globalThis.document) {
    throw new Error('[strux] mountInspector needs a document. Call it in the browser only.');
  }
  // A subclass, because a class can have only one tag, and `StruxInspector` may have a user's.
  if (!customElements.get(TAG)) customElements.define(TAG, class extends StruxInspector {});

  const inspector = document.createElement(TAG) as StruxInspector;
  inspector.open = open;
  document.querySelector(TAG)?.remove();
  (document.body ?? document.documentElement).append(inspector);
  return () => inspector.remove();
}
