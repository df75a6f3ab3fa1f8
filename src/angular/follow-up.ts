/**
 * State is published outside the zone, after the change detection that setting it has caused. Core's
 * observers know no zone, so one more has to follow for a view to show what they have heard.
 */
import { NgZone } from '@angular/core';

/** A hook that sets a new value at each check gets this many in a row. */
const MAX_ROUNDS = 10;

/** The round of the change detection that we have asked for. Applications built apart may share a zone. */
const ROUND: unique symbol = Symbol.for('strux.followUpRound');

export class FollowUp {
  readonly #zone: NgZone & { [ROUND]?: number };
  #isQueued = false;

  constructor(zone: NgZone) {
    this.#zone = zone;
  }

  /** The round that would follow a write made now. Outside the zone, its author wants none. */
  nextRound(): number | undefined {
    const round = this.#zone[ROUND] ?? 0;
    return NgZone.isInAngularZone() && round < MAX_ROUNDS ? round + 1 : undefined;
  }

  /** Call it outside the zone, once the write has been published. */
  request(round: number): void {
    // A microtask in the zone is followed by a change detection anyway.
    if (this.#isQueued || this.#zone.hasPendingMicrotasks) return;
    this.#isQueued = true;
    queueMicrotask(() => {
      this.#isQueued = false;
      this.#detectChanges(round);
    });
  }

  #detectChanges(round: number): void {
    const zone = this.#zone;
    zone[ROUND] = round;
    // Applications detect changes on this event, which `runCoalescing` puts off. They subscribed first.
    const subscription = zone.onMicrotaskEmpty.subscribe(() => {
      subscription.unsubscribe();
      zone[ROUND] = 0;
    });
    zone.run(() => {});
  }
}
