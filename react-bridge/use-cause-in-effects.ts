import { useEffect, useState } from 'react';
import type { Cause } from '../src/core/protocol.js';
import { holdCause, isDeep, releaseCause } from './held-cause.js';
import { useSyncExternalStore } from './needs-react-18.js';
import { useCommitEffect } from './use-commit-effect.js';

/** A value whose cause is used up by the commit that first shows it. */
export interface Caused {
  cause: Cause | undefined;
  /** It is the value of the extra render, whose commit ends the cause that was held. */
  readonly releasesCause?: boolean;
}

/**
 * The effects by which one hook holds the cause of what it has rendered. A child's effects run
 * before its parent's, but after all cleanups, so the cleanups hold the cause too.
 */
export class CauseCarrier {
  rendered: Caused | undefined;
  #ticket: number | undefined;
  readonly #renderAgain: () => void;

  /** @param renderAgain Asks for the extra render, whose commit has to release the cause. */
  constructor(renderAgain: () => void) {
    this.#renderAgain = renderAgain;
  }

  readonly release = (): void => releaseCause(this.#ticket);

  readonly layoutEffect = (): (() => void) => {
    if (this.rendered!.releasesCause) this.release();
    else this.#hold();
    return this.#hold;
  };

  readonly passiveEffect = (): (() => void) => {
    const { cause } = this.rendered!;
    this.#hold();
    this.rendered!.cause = undefined;
    if (isDeep(cause)) this.#renderAgain();
    return this.#hold;
  };

  readonly #hold = (): void => {
    const { cause } = this.rendered!;
    if (cause) this.#ticket = holdCause(cause);
  };
}

/** Makes the changes of the commit's effects descend from the cause of `value`. */
export function useCauseInEffects(value: Caused, carrier: CauseCarrier): void {
  const dependencies = [value];
  carrier.rendered = value;
  useCommitEffect(carrier.layoutEffect, dependencies);
  useEffect(carrier.passiveEffect, dependencies);
}

/** An external store, because only its updates render synchronously from a passive effect. */
class RenderTrigger {
  /** Whether the component's first render is on a server, or hydrates what a server has rendered. */
  isHydrating = false;
  #version = 0;
  #notify: (() => void) | undefined;

  readonly carrier = new CauseCarrier(() => {
    this.#version++;
    this.#notify?.();
  });

  readonly subscribe = (notify: () => void): (() => void) => {
    this.#notify = notify;
    return () => (this.#notify = undefined);
  };

  readonly read = (): number => this.#version;

  readonly readOnServer = (): number => {
    this.isHydrating = true;
    return this.#version;
  };
}

/** For a hook that has no external store of its own. */
export function useRenderTrigger(): Pick<RenderTrigger, 'carrier' | 'isHydrating'> {
  const [trigger] = useState(() => new RenderTrigger());
  const version = useSyncExternalStore(trigger.subscribe, trigger.read, trigger.readOnServer);
  useCommitEffect(trigger.carrier.release, [version]);
  return trigger;
}
