/** Each rendered component shows its value in one `<span>`. */
import { expectEqual } from './tally.js';

export function spansIn(parent) {
  return [...parent.querySelectorAll('*')].flatMap((element) => {
    if (element.shadowRoot) return spansIn(element.shadowRoot);
    return element.localName === 'span' ? [element] : [];
  });
}

/** harness/profile.mjs leaves this function out by its name. */
export function checkUntimed(spans, value, expected) {
  const text = String(value);
  let showing = 0;
  for (const span of spans) if (span.isConnected && span.textContent === text) showing++;
  expectEqual(`count of components that show ${text}`, showing, expected);
}
