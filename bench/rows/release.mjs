import { RELEASE } from '../../scripts/release.mjs';

export const RELEASE_LABEL = `Strux ${RELEASE.version}`;

/** Two contenders from one module: one is built against the working tree, one against the release. */
export function struxAndRelease(module) {
  return {
    strux: { label: 'Strux', module },
    release: { label: RELEASE_LABEL, module, isRelease: true },
  };
}
