/** Guesses which name was meant. */

/** The cost of comparing grows with the square of the length, and nobody types longer names. */
const MAX_LENGTH = 100;

/** The number of insertions, removals, replacements and swaps of neighbours between two texts. */
function editDistance(first: string, second: string): number {
  let twoBack: number[] = [];
  let last = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (let row = 1; row <= first.length; row++) {
    const next = [row];
    for (let column = 1; column <= second.length; column++) {
      const isSame = first[row - 1] === second[column - 1];
      const isSwap = first[row - 1] === second[column - 2] && first[row - 2] === second[column - 1];
      next[column] = Math.min(
        last[column]! + 1,
        next[column - 1]! + 1,
        last[column - 1]! + (isSame ? 0 : 1),
        isSwap ? twoBack[column - 2]! + 1 : Infinity,
      );
    }
    [twoBack, last] = [last, next];
  }
  return last[second.length]!;
}

function withoutScope(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** `Row1` and `Row2` are two of a series, and neither is a typo. */
function differInNumbers(first: string, second: string): boolean {
  return first.replace(/\d+/g, '0') === second.replace(/\d+/g, '0');
}

/** The candidate that differs least from `name`: in case, by a typo, or by a `scope/` in front. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_LENGTH) return undefined;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(2, Math.floor(name.length / 3));
  for (const candidate of candidates) {
    const offered = candidate.toLowerCase();
    if (offered === wanted || offered === withoutScope(wanted)) return candidate;
    if (withoutScope(offered) === wanted) return candidate;
    if (Math.abs(offered.length - wanted.length) > limit) continue;
    if (differInNumbers(offered, wanted)) continue;
    const distance = editDistance(wanted, offered);
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}
