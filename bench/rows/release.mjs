/** Strux beside its own releases. A contender with a `release` is built against that version. */

/** The release that the rows' own targets name. */
const BASELINE = '2.0.0';

export const RELEASE_LABEL = `Strux ${BASELINE}`;

/** Two contenders from one module: one is built against the working tree, one against 2.0.0. */
export function struxAndRelease(module) {
  return {
    strux: { label: 'Strux', module },
    release: { label: RELEASE_LABEL, module, release: BASELINE },
  };
}

/**
 * A row with only the working tree's contenders, whose labels start with "Strux", and each of those
 * once more from a release. `pairs` has the ids of each two.
 */
export function against(row, release) {
  const contenders = {};
  const pairs = [];
  for (const [id, contender] of Object.entries(row.contenders)) {
    if (contender.release || !contender.label.startsWith('Strux')) continue;
    const releasedId = `${id}@${release}`;
    contenders[id] = contender;
    contenders[releasedId] = { ...contender, label: `${contender.label} (${release})`, release };
    pairs.push([id, releasedId]);
  }
  return { ...row, contenders, pairs, targets: [] };
}
