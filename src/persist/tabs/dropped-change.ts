/** The warning for a change that found its saved data gone, as after `localStorage.clear()`. */
import { warnOnce } from '../../core/page/reports.js';
import type { Settings } from '../options.js';
import { listenToPage } from './page-events.js';

/** In milliseconds. Storage shows another tab's removal a little before the event for it arrives. */
const WAIT_FOR_EVENT = 500;

/** Warns shortly, unless another tab turns out to have removed the data. Returns a function that cancels. */
export function warnOfDroppedChange(settings: Settings): () => void {
  const stopListening = listenToPage(settings, {
    onStorageChange({ mayBeRemoved, isOtherKeyRemoved }) {
      if (mayBeRemoved || isOtherKeyRemoved) cancel();
    },
    // A logout often navigates away, and the timer would never fire.
    onPageHide: warn,
  });
  const timer = setTimeout(warn, WAIT_FOR_EVENT);

  function warn(): void {
    cancel();
    const quoted = JSON.stringify(settings.name);
    warnOnce(
      `dropped change of ${settings.name}`,
      `persist(${quoted}) dropped a change and cleared the name, because its saved data was gone and the change may have held the last user's data. To log out, call clear(${quoted}), not localStorage.clear().`,
    );
  }

  function cancel(): void {
    clearTimeout(timer);
    stopListening();
  }

  return cancel;
}
