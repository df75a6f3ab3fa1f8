/** The words for what `persist` saves, which `diagnose` and the inspector share. */
import type { WiringSaving, WiringSource } from './wiring.js';

const PLACES: Record<WiringSaving['storage'], string> = {
  local: 'localStorage',
  session: 'sessionStorage',
  custom: 'a custom storage',
};

export function placeOf({ storage }: WiringSaving): string {
  return PLACES[storage];
}

export function savedKeysOf({ saved = [] }: WiringSource): Set<string> {
  return new Set(saved.flatMap(({ keys }) => keys));
}

/**
 * Such as `saved in localStorage (prefix ada): count, lines`.
 *
 * @param show Makes a user's text fit for where the label goes.
 */
export function savingLabel(saving: WiringSaving, show: (text: string) => string): string {
  const { keys, prefix, isSaving } = saving;
  const place = placeOf(saving) + (prefix ? ` (prefix ${show(prefix)})` : '');
  return `${isSaving ? 'saved in' : 'not saving to'} ${place}: ${keys.map(show).join(', ')}`;
}
