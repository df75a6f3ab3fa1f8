import { useEffect } from 'react';
import type { Cause } from '../src/core/protocol.js';
import { runtime } from '../src/core/runtime.js';
import { useCommitEffect } from './use-commit-effect.js';

/**
 * React does not say when a commit's effects are over, so a held cause can outlast them and adopt an
 * unrelated change, as in a run of `flushSync` calls. From this depth on, one extra render marks
 * the end exactly, which keeps such a chain far from the loop guard's limit.
 */
const EXACT_FROM_DEPTH = 10;

/** A value whose cause is used up by the commit that first shows it. */
export interface Caused {
  cause: Cause | undefined;
  /** It is the value of the extra render, whose commit ends the cause that was held. */
  readonly releasesCause?: boolean;
}

interface RenderTrigger {
  readonly subscribe: (listener: () => void) => () => void;
  readonly read: () => number;
  readonly fire: () => void;
}

export function createRenderTrigger(): RenderTrigger {
  let version = 0;
  let notify: (() => void) | undefined;
  return {
    subscribe: (listener: () => void): (() => void) => {
      notify = listener;
      return () => (notify = undefined);
    },
    read: (): number => version,
    fire: (): void => {
      version++;
      notify?.();
    },
  };
}

/**
 * Makes the changes of the component's later effects descend from the cause of `value`.
 *
 * @param renderAgain Asks for the extra render, whose commit has to release the cause.
 */
export function useCauseInEffects(value: Caused, renderAgain: () => void): void {
  const dependencies = [value];
  useCommitEffect(() => {
    if (value.releasesCause) runtime.releaseCause();
    else runtime.holdCause(value.cause);
  }, dependencies);
  useEffect(() => {
    const { cause } = value;
    value.cause = undefined;
    runtime.holdCause(cause);
    if (cause && cause.depth >= EXACT_FROM_DEPTH) renderAgain();
  }, dependencies);
}
