/**
 * What Strux has to reach. A target's `ratio` gets the times of each case, by contender. It applies
 * to a run that has all the contenders that it `needs`. Above its `limit` a ratio is a slide. Its `aim`,
 * if it has one, is where the ratio should end up.
 */

/** The time of `subject` is at most `limit` times that of the fastest of `rivals`. */
export function atMost(limit, against, rivals, { subject = 'strux', caseIndex = 0, aim } = {}) {
  const ratio = (times) =>
    times[caseIndex][subject] / Math.min(...rivals.map((rival) => times[caseIndex][rival]));
  return { limit, aim, against, ratio, needs: [subject, ...rivals] };
}

/** Strux's time in the second case is at most `limit` times its time in the first. */
export function growsAtMost(limit, against) {
  return { limit, against, ratio: ([few, many]) => many.strux / few.strux, needs: ['strux'] };
}
