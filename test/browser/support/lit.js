import { container } from './page.js';

const defined = new WeakSet();
let count = 0;

/** Creates an element, registering its class under a new tag if need be. */
export function create(type, attributes = {}) {
  if (!defined.has(type)) customElements.define(`test-element-${++count}`, type);
  defined.add(type);
  const element = new type();
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** Connects a new element and waits for its first update. */
export async function connect(type, attributes) {
  const element = create(type, attributes);
  container().append(element);
  await element.updateComplete;
  return element;
}
