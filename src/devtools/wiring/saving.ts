/** The words for what `persist` saves, which `diagnose` and the inspector share. */
import type { Show } from './graph.js';
import type { WiringSaving } from './wiring.js';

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
