/** Drives the inspector through its DOM, as a user does. */
import { mountInspector } from 'strux/devtools';
import { afterTest, until } from '../support/page.js';

export const textOf = (element) => element.textContent.replace(/\s+/g, ' ').trim();

export async function openPanel(options) {
  const unmount = mountInspector(options);
  afterTest(unmount);
  const element = document.querySelector('strux-inspector');
  await element.updateComplete;

  const all = (selector) => [...element.shadowRoot.querySelectorAll(selector)];
  const one = (selector) => all(selector)[0];
  return {
    element,
    unmount,
    all,
    one,
    texts: (selector) => all(selector).map(textOf),
    names: () => all('.node').map((node) => node.dataset.name),
    node: (name) => all('.node').find((node) => node.dataset.name === name),
    focused: () => element.shadowRoot.activeElement,

    /** Waits until `selector` matches `count` elements. */
    waitFor: (selector, count = 1) => until(() => all(selector).length === count),

    async click(label) {
      all('button')
        .find((button) => (button.ariaLabel ?? textOf(button)).startsWith(label))
        .click();
      await element.updateComplete;
    },

    /** Returns whether the inspector took the key. */
    async press(selector, key, options) {
      const init = { key, bubbles: true, composed: true, cancelable: true, ...options };
      const isTaken = !one(selector).dispatchEvent(new KeyboardEvent('keydown', init));
      await element.updateComplete;
      return isTaken;
    },

    async filter(text) {
      one('input').value = text;
      one('input').dispatchEvent(new Event('input'));
      await element.updateComplete;
    },

    async expand(summary) {
      summary.click();
      await until(() => summary.nextElementSibling);
    },
  };
}
