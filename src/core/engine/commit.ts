import type { Slice } from '../protocol.js';
import { audienceOf } from './audience.js';
import { current } from './current.js';
import { deliver } from './delivery.js';
import { LINKS_PER_PAUSE } from './limits.js';
import { listeners } from './listeners.js';
import { createChange } from './loop-guard.js';
import { drain, queue } from './queue.js';
import { flush, isSubscribed, peek, write } from './store.js';

export function commit(source: string, state: Slice, previous: Slice): void {
  const audience = audienceOf(source, state, previous);
  write(source, state);
  // Most components publish state that nobody watches. Such a change can cause no other, so it
  // needs no place in a chain, and it stays in the draft until someone reads the store.
  if (!audience && !isSubscribed && !listeners.size) return;

  const change = createChange(source, state, previous, peek());
  // Queued before store subscribers run, since what they publish has to come after it.
  queue.push(() => deliver(change, audience));
  drain(
    () => {
      current.cause = change;
      flush();
    },
    change.depth % LINKS_PER_PAUSE === LINKS_PER_PAUSE - 1,
  );
}
