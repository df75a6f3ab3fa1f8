/**
 * Strux publishes state outside the zone, after the change detection that the write has caused. A
 * plain `observe` handler knows no zone, so a view shows what it has heard only after one more
 * change detection: the follow-up.
 */
import { NgZone } from '@angular/core';

/** The most follow-ups in a row. A hook that sets a new value at each check would else never rest. */
const MAX_ROUNDS = 10;

/**
 * The key under which a zone counts its follow-ups in a row. The count is on the zone, since
 * applications with their own copies of Strux may share one.
 */
const ROUND: unique symbol = Symbol.for('strux.followUpRound');

export class FollowUp {
  readonly #zone: NgZone & { [ROUND]?: number };
  #isQueued = false;

  constructor(zone: NgZone) {
    this.#zone = zone;
  }

  /** The number of the follow-up for a write made now. A write outside the zone gets none. */
  nextRound(): number | undefined {
    const round = this.#zone[ROUND] ?? 0;
    return NgZone.isInAngularZone() && round < MAX_ROUNDS ? round + 1 : undefined;
  }

  /** Asks for a follow-up. Call outside the zone, once the write has been published. */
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
    // Applications detect changes on this event, which `runCoalescing` may put off. They have
    // subscribed first, so the count is reset after their change detection.
    const subscription = zone.onMicrotaskEmpty.subscribe(() => {
      subscription.unsubscribe();
      zone[ROUND] = 0;
    });
    zone.run(() => {});
  }
}
