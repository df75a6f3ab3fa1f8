/**
 * Guesses whether a key holds a secret. A key's last word decides: `resetToken` is a
 * token, and `tokenCount` is a count. The patterns are for a key's words, joined by spaces.
 */

const SECRET =
  /(^| )(pass ?(word|phrase|code)s?|passwd|pwd|secrets?|credentials?|jwt|bearer|authorization|auth header|otp|totp|cvv|cvc|ssn|(credit )?card number|(seed|recovery) phrase|(security|recovery|backup|mfa|otp|pin) codes?|(api|private|secret|secret access|signing|encryption) ?keys?)$/;

/** A bare `tokens` is usually a parser's or a design system's, so the plural needs a word before it. */
const TOKEN = /(^| )(token|(access|refresh|auth|oauth|api|id|session|csrf) ?tokens?)$/;
const HARMLESS_TOKEN =
  /(^| )(cancel|cancellation|abort|page|pagination|next|continuation|sync|design|theme|colou?r|search|selected|injection) token$/;

/** Keys such as `showPassword` and `hasToken` are flags, even while their value is `undefined`. */
const FLAG = /^(is|has|can|should|show|hide|needs?|requires?|use|with|forgot|remember|on) /;

/** Last words to ignore, so that `passwordConfirmation` counts as a password. */
const FILLER = / (value|text|string|input|field|draft|hash|confirm|confirmation|repeat|again)$/;

/** A `pin` is more often a marker on a map, so its value has to look like a PIN too. */
const PIN = /(^| )pin$/;
const PIN_VALUE = /^\d{4,8}$/;

/** What `fetch` takes as `credentials`. */
const FETCH_MODES: readonly unknown[] = ['include', 'omit', 'same-origin'];

/** `X-API-Key`, `xApiKey2` and `X_API_KEY` all give `x api key`. */
function wordsOf(key: string): string {
  return (key.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? []).join(' ').toLowerCase();
}

/** An empty value counts, since the key will hold the secret once the user has typed. */
export function looksSecret(key: string, value: unknown): boolean {
  if (typeof value === 'boolean' || typeof value === 'function') return false;
  // A key such as `passwordInput` may hold an element or a ref, so ignore its last word only if the
  // value is a string.
  const words = typeof value === 'string' ? wordsOf(key).replace(FILLER, '') : wordsOf(key);
  if (FLAG.test(words)) return false;
  if (TOKEN.test(words)) return typeof value !== 'number' && !HARMLESS_TOKEN.test(words);
  if (PIN.test(words)) {
    return (typeof value === 'string' || typeof value === 'number') && PIN_VALUE.test(`${value}`);
  }
  return SECRET.test(words) && !FETCH_MODES.includes(value);
}
