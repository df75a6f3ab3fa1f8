/** Real components and links for the devtools' tests. */
import { request, StruxElement } from 'strux';
import { diagnose, trace } from 'strux/devtools';
import { link } from 'strux/link';
import { afterTest, container } from '../support/page.js';

export const AWKWARD_NAMES = [
  '__proto__',
  'constructor',
  '<img src=x onerror="document.title=1">',
  'say "hi"\nthen go',
  'checkout/Cart',
];

export function ignore() {}

let tags = 0;

/** Connects an instance of an element class, and waits for its first update. */
export async function mount(type, name) {
  if (!customElements.getName(type)) customElements.define(`test-part-${tags++}`, type);
  const element = new type();
  if (name) element.setAttribute('strux-name', name);
  container().append(element);
  await element.updateComplete;
  return element;
}

/** A new element class with a reactive `count`. */
export function sourceClass(name) {
  return class extends StruxElement {
    static struxName = name;
    static properties = { count: {} };
  };
}

/** A new element class with a handler and no state. */
export function observerClass(name, handler = ignore) {
  return class extends StruxElement {
    static struxName = name;
    componentTakesState = handler;
  };
}

/** Opens a link whose other end never answers. */
export function openLink(names) {
  const { port1 } = new MessageChannel();
  const unlink = link(port1, names);
  afterTest(() => (unlink(), port1.close()));
  return unlink;
}

/** Sends a request, and resolves to its reply or its error. */
export function ask(source, key, payload, options) {
  return request(source, key, payload, options).catch((error) => error);
}

/** Traces until the test ends, into the array that it returns. */
export function startTrace(listener = ignore) {
  const traced = [];
  afterTest(trace((change) => (traced.push(change), listener(change))));
  return traced;
}

export function listenerCount() {
  return document[Symbol.for('strux')].listeners.size;
}

/** What `diagnose` finds, such as `warning unknown-key`. */
export const codes = () => diagnose().map(({ severity, code }) => `${severity} ${code}`);
