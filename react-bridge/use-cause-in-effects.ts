import { useEffect } from 'react';
import type { Cause } from '../src/core/binding/index.js';
import { holdCause, isDeep, releaseCause } from './held-cause.js';
import { useCommitEffect } from './use-commit-effect.js';

/** A value whose cause is used up by the commit that first shows it. */
export interface Caused {
  cause: Cause | undefined;
}

/**
 * The effects by which one hook holds the cause of what it has rendered. A child's effects run
 * before its parent's, but after all cleanups, so the cleanups hold the cause too.
 */
export class CauseCarrier {
  rendered: Caused | undefined;
  #ticket: number | undefined;
  readonly #afterEffects: (isRenderDue: boolean) => void;

  /**
   * @param afterEffects Called from the passive effect. If a render is due, ask an external store for
   * one, since only those render synchronously from there. That render's commit releases the cause.
   */
  constructor(afterEffects: (isRenderDue: boolean) => void) {
    this.#afterEffects = afterEffects;
  }

  readonly layoutEffect = (): (() => void) => {
    releaseCause(this.#ticket);
    this.#hold();
    return this.#hold;
  };

  readonly passiveEffect = (): (() => void) => {
    const { cause } = this.rendered!;
    this.#hold();
    this.rendered!.cause = undefined;
    this.#afterEffects(isDeep(cause));
    return this.#hold;
  };

  readonly #hold = (): void => {
    const { cause } = this.rendered!;
    if (cause) this.#ticket = holdCause(cause);
  };
}

/**
 * Makes the changes of the commit's effects descend from the cause of `value`.
 *
 * @param renders Counts the extra renders, if those do not bring a new `value`.
 */
export function useCauseInEffects(value: Caused, carrier: CauseCarrier, renders?: number): void {
  const dependencies = [value, renders];
  carrier.rendered = value;
  useCommitEffect(carrier.layoutEffect, dependencies);
  useEffect(carrier.passiveEffect, dependencies);
}
