/** The words for a rule, and for what `persist` saves, which all the tools share. */
import type { WiringRule, WiringSaving } from './wiring.js';

/** Makes a user's text fit for where a label goes, by escaping or shortening that text. */
export type Show = (text: string) => string;

/** Where a rule's value goes: a key such as `isEmpty`, a method such as `add()`, or else nowhere. */
export function targetLabel(
  { into, method }: Pick<WiringRule, 'into' | 'method'>,
  show: Show,
): string {
  return method ? `${show(method)}()` : into ? show(into) : '';
}

/** Such as `count`, `lines → isEmpty` or `order → removePaid()`. */
export function keyLabel(rule: Pick<WiringRule, 'key' | 'into' | 'method'>, show: Show): string {
  return [show(rule.key), targetLabel(rule, show)].filter(Boolean).join(' → ');
}

/** Such as `items (always, if)`, `lines → isEmpty (map)`, `viewed (event)` or `add → add() (answers)`. */
export function ruleLabel(rule: WiringRule, show: Show = (text) => text): string {
  const { mode, hasValidator, kind, hasMap, answers } = rule;
  const keys = keyLabel(rule, show);
  const notes = [
    answers ? 'answers' : kind && show(kind),
    mode === 'always' && 'always',
    hasValidator && 'if',
    hasMap && 'map',
  ].filter(Boolean);
  return notes.length ? `${keys} (${notes.join(', ')})` : keys;
}

export const PLACES: Record<WiringSaving['storage'], string> = {
  local: 'localStorage',
  session: 'sessionStorage',
  custom: 'a custom storage',
};

/** Such as `saved in localStorage (prefix ada): count, lines`. */
export function savingLabel({ keys, storage, prefix, isSaving }: WiringSaving, show: Show): string {
  const place = PLACES[storage] + (prefix ? ` (prefix ${show(prefix)})` : '');
  return `${isSaving ? 'saved in' : 'not saving to'} ${place}: ${keys.map(show).join(', ')}`;
}
