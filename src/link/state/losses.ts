/**
 * Finds out whether an incoming change was lost. Chromium gives `null` for a message that is too deep
 * to read, but a page may post `null` too. So after a `null` this end guesses: it asks for the state,
 * and for the sender's count of changes, and uses that state only if something was lost.
 */
import type { Slice } from '../../core/protocol/index.js';
import type { Received } from '../registry/link-index.js';
import { lookAlike } from './equal-clones.js';

/** How many guesses in a row may find nothing. Ends the exchange with a page that always posts `null`. */
const MAX_WRONG_GUESSES = 3;

/** Whether the sender's count of a name's changes matched this end's. Strux 2.0.0 sends no count. */
type Verdict = 'unknown' | 'intact' | 'lost';

export type Losses = ReturnType<typeof createLosses>;

type Entries = ReadonlyArray<[key: string, value: unknown]>;

function looksLike(slice: Slice, entries: Entries): boolean {
  return (
    Object.keys(slice).length === entries.length &&
    entries.every(([key, value]) => Object.hasOwn(slice, key) && lookAlike(slice[key], value))
  );
}

export function createLosses(
  received: ReadonlyMap<string, Received>,
  askForCounts: () => void,
  askForState: () => void,
) {
  /** How many changes of each name have come since its state. */
  const counts = new Map<string, number>();
  /** The names whose sender posts a count after each change. For these, a `null` needs no guess. */
  const counted = new Set<string>();
  /** The names whose state has been asked for. That state makes up for any change lost meanwhile. */
  const awaited = new Map<string, Verdict>();
  let hasAsked = false;
  let wrongGuesses = 0;
  let isGuessPutOff = false;

  function ask(): void {
    hasAsked = true;
    for (const name of received.keys()) awaited.set(name, 'unknown');
    askForCounts();
    askForState();
  }

  function guess(): void {
    const isNeeded = [...received.keys()].some((name) => !counted.has(name) && !awaited.has(name));
    isGuessPutOff = isNeeded && wrongGuesses >= MAX_WRONG_GUESSES;
    if (!isNeeded || isGuessPutOff) return;
    wrongGuesses++;
    ask();
  }

  return {
    onNull: guess,
    onChange(name: string): void {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      wrongGuesses = 0;
      if (isGuessPutOff) guess();
    },
    onCount(name: string, count: number): void {
      if (!received.has(name)) return;
      counted.add(name);
      const isIntact = count === (counts.get(name) ?? 0);
      if (!isIntact && !awaited.has(name)) ask();
      if (awaited.has(name)) awaited.set(name, isIntact ? 'intact' : 'lost');
    },
    /** A clear restarts the name's count, as a forget does, but is never the answer to a guess. */
    onClear(name: string): void {
      counts.delete(name);
    },
    /** A new link has said hello. That link has heard no guess, and no request for counts. */
    onNewPeer(): void {
      awaited.clear();
      counted.clear();
      if (hasAsked) askForCounts();
    },
    /** Whether to use a state that has arrived. False if it answers a guess, and nothing was lost. */
    admitState(name: string, entries: Entries): boolean {
      const verdict = awaited.get(name);
      const held = received.get(name);
      awaited.delete(name);
      counts.delete(name);
      if (!verdict || !held) return true;
      const isLost = verdict === 'unknown' ? !looksLike(held.slice, entries) : verdict === 'lost';
      if (isLost) wrongGuesses = 0;
      return isLost;
    },
    /** Like `admitState`, for a `forget`. */
    admitForget(name: string): boolean {
      const held = received.get(name);
      const hadChanges = counts.delete(name);
      // A forget is never lost, so one that answers a guess finds the name empty.
      const isEmpty = held && !hadChanges && !Object.keys(held.slice).length;
      return !(isEmpty && awaited.delete(name));
    },
  };
}
