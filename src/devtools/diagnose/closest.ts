/** Guesses which name was meant. */
import { TypoIndex } from './typos.js';

/** The search recurses for each character, and nobody types longer names. */
const MAX_LENGTH = 100;
const MAX_EDITS = 2;
const CHARACTERS_PER_EDIT = 3;

export type Guess = (name: string) => string | undefined;

function withoutScope(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** Where each text first occurs. */
function placesOf(texts: readonly string[]): Map<string, number> {
  return new Map(texts.map((text, place) => [text, place] as const).reverse());
}

function createGuess(candidates: readonly string[]): Guess {
  const texts = candidates.map((candidate) => candidate.toLowerCase());
  const places = placesOf(texts);
  const unscopedPlaces = placesOf(texts.map(withoutScope));
  const typos = new TypoIndex(places.keys());

  return (name) => {
    if (name.length > MAX_LENGTH) return undefined;
    const wanted = name.toLowerCase();
    const maxEdits = Math.min(MAX_EDITS, Math.floor(name.length / CHARACTERS_PER_EDIT));
    let found = [
      places.get(wanted),
      places.get(withoutScope(wanted)),
      unscopedPlaces.get(wanted),
    ].filter((place) => place !== undefined);
    for (let edits = 1; !found.length && edits <= maxEdits; edits++) {
      found = typos.near(wanted, edits).map((text) => places.get(text)!);
    }
    if (!found.length) return undefined;
    return candidates[found.reduce((first, place) => Math.min(first, place))];
  };
}

/**
 * Returns a function that gives the candidate that differs least from a name: in case, by a `scope/`
 * in front, or by a typo. The first of equals wins. The first call builds the index.
 */
export function closestAmong(candidates: Iterable<string>): Guess {
  let guess: Guess | undefined;
  return (name) => (guess ??= createGuess([...candidates]))(name);
}
