/**
 * State is published outside the zone, after the change detection that setting it has caused. Core's
 * observers know no zone, so one more has to follow for a view to show what they have heard.
 */
import { NgZone } from '@angular/core';

/** A hook that sets a new value at each check gets this many in a row. */
const MAX_ROUNDS = 10;

export class FollowUp {
  readonly #zone: NgZone;
  /** The round of the change detection that is under way, or 0 if it is none of ours. */
  #running = 0;
  #isQueued = false;

  constructor(zone: NgZone) {
    this.#zone = zone;
  }

  /** The round that would follow a write made now. Outside the zone, its author wants none. */
  nextRound(): number | undefined {
    return NgZone.isInAngularZone() && this.#running < MAX_ROUNDS ? this.#running + 1 : undefined;
  }

  /** Call it outside the zone, once the write has been published. */
  request(round: number): void {
    // A microtask in the zone is followed by a change detection anyway.
    if (this.#isQueued || this.#zone.hasPendingMicrotasks) return;
    this.#isQueued = true;
    queueMicrotask(() => {
      this.#isQueued = false;
      this.#running = round;
      try {
        this.#zone.run(() => {});
      } finally {
        this.#running = 0;
      }
    });
  }
}
