/**
 * Finds out whether a change was lost. Chromium gives `null` for a message that is too deep to read,
 * and a page may post `null` too, so the state that is asked for after one may be nothing new.
 */
import type { Slice } from '../../core/protocol.js';
import type { Received } from '../registry/open-links.js';
import { lookAlike } from './equal-clones.js';

/** Without a limit, a page that answers every message with `null` would never rest. */
const MAX_VAIN_GUESSES = 3;

/** What the sender's count has said of a name. A sender of 2.0.0 has no count. */
type Verdict = 'unknown' | 'intact' | 'lost';

export interface Losses {
  onNull(): void;
  onChange(name: string): void;
  onCount(name: string, count: number): void;
  /** It starts the count anew, as a forget does, but is never the answer to a guess. */
  onClear(name: string): void;
  /** The sender may be a new one, whose state is no answer and which does not count yet. */
  onNewPeer(): void;
  /** Takes note of a state. False if it answers a guess, and nothing was lost. */
  admitState(name: string, entries: ReadonlyArray<[string, unknown]>): boolean;
  /** The same for a `forget`. */
  admitForget(name: string): boolean;
}

function looksLike(slice: Slice, entries: ReadonlyArray<[string, unknown]>): boolean {
  return (
    Object.keys(slice).length === entries.length &&
    entries.every(([key, value]) => Object.hasOwn(slice, key) && lookAlike(slice[key], value))
  );
}

export function createLosses(
  received: ReadonlyMap<string, Received>,
  askForCounts: () => void,
  askForState: () => void,
): Losses {
  /** How many changes of each name have come since its state. */
  const counts = new Map<string, number>();
  /** The names whose sender follows each change with a count, so that a `null` says nothing. */
  const counted = new Set<string>();
  /** The names whose state has been asked for. It will make up for whatever is lost until then. */
  const awaited = new Map<string, Verdict>();
  let hasAsked = false;
  let vainGuesses = 0;
  let isGuessPutOff = false;

  function ask(): void {
    hasAsked = true;
    for (const name of received.keys()) awaited.set(name, 'unknown');
    askForCounts();
    askForState();
  }

  function guess(): void {
    const isNeeded = [...received.keys()].some((name) => !counted.has(name) && !awaited.has(name));
    isGuessPutOff = isNeeded && vainGuesses >= MAX_VAIN_GUESSES;
    if (!isNeeded || isGuessPutOff) return;
    vainGuesses++;
    ask();
  }

  return {
    onNull: guess,
    onChange(name) {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      vainGuesses = 0;
      if (isGuessPutOff) guess();
    },
    onCount(name, count) {
      if (!received.has(name)) return;
      counted.add(name);
      const isIntact = count === (counts.get(name) ?? 0);
      if (!isIntact && !awaited.has(name)) ask();
      if (awaited.has(name)) awaited.set(name, isIntact ? 'intact' : 'lost');
    },
    onClear(name) {
      counts.delete(name);
    },
    onNewPeer() {
      awaited.clear();
      counted.clear();
      if (hasAsked) askForCounts();
    },
    admitState(name, entries) {
      const verdict = awaited.get(name);
      const held = received.get(name);
      awaited.delete(name);
      counts.delete(name);
      if (!verdict || !held) return true;
      if (verdict === 'unknown' ? looksLike(held.slice, entries) : verdict === 'intact')
        return false;
      vainGuesses = 0;
      return true;
    },
    admitForget(name) {
      const held = received.get(name);
      const hadChanges = counts.delete(name);
      // A forget is never lost, so one that answers a guess finds the name empty.
      const isEmpty = held && !hadChanges && !Object.keys(held.slice).length;
      return !(isEmpty && awaited.delete(name));
    },
  };
}
