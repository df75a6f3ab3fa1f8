/**
 * Guesses whether a key holds a secret. The last word of a key says what it is: `resetToken` is a
 * token, and `tokenCount` is a count. The patterns are for a key's words, joined by spaces.
 */

const SECRET =
  /(^| )(pass ?(word|phrase|code)s?|passwd|pwd|secrets?|credentials?|jwt|bearer|authorization|auth header|otp|totp|cvv|cvc|ssn|(credit )?card number|(seed|recovery) phrase|(security|recovery|backup|mfa|otp|pin) codes?|(api|private|secret|secret access|signing|encryption) ?keys?)$/;

/** In the plural it is a parser's or a design system's, unless the word before says otherwise. */
const TOKEN = /(^| )(token|(access|refresh|auth|oauth|api|id|session|csrf) ?tokens?)$/;
const HARMLESS_TOKEN =
  /(^| )(cancel|cancellation|abort|page|pagination|next|continuation|sync|design|theme|colou?r|search|selected|injection) token$/;

/** `showPassword` and `hasToken` are about a secret, also while they are `undefined`. */
const FLAG = /^(is|has|can|should|show|hide|needs?|requires?|use|with|forgot|remember|on) /;

/** Last words that leave the meaning to the one before: `passwordConfirmation`, `tokenValue`. */
const FILLER = / (value|text|string|input|field|draft|hash|confirm|confirmation|repeat|again)$/;

/** A `pin` is more often on a map, so its value has to look like one. */
const PIN = /(^| )pin$/;
const PIN_VALUE = /^\d{4,8}$/;

/** What `fetch` takes as `credentials`. */
const FETCH_MODES: readonly unknown[] = ['include', 'omit', 'same-origin'];

/** `X-API-Key`, `xApiKey2` and `X_API_KEY` all give `x api key`. */
function wordsOf(key: string): string {
  return (key.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? []).join(' ').toLowerCase();
}

/** An empty value counts, since it shows what the key will hold once the user has typed. */
export function looksSecret(key: string, value: unknown): boolean {
  if (typeof value === 'boolean' || typeof value === 'function') return false;
  // Such a key may also hold an element or a ref, so only with a text does it count.
  const words = typeof value === 'string' ? wordsOf(key).replace(FILLER, '') : wordsOf(key);
  if (FLAG.test(words)) return false;
  if (TOKEN.test(words)) return typeof value !== 'number' && !HARMLESS_TOKEN.test(words);
  if (PIN.test(words)) {
    return (typeof value === 'string' || typeof value === 'number') && PIN_VALUE.test(`${value}`);
  }
  return SECRET.test(words) && !FETCH_MODES.includes(value);
}
