/**
 * Followers that render a value. One commit must not show two values of a key, so they are all told
 * at the write, and not in their turn: an earlier handler may flush a render.
 */
import type { Change, Slice, Withheld } from '../protocol.js';
import type { Audience } from './audience.js';
import { withCause } from './cause.js';
import { reportMember } from './failures.js';
import type { Interest } from './interest.js';
import { tellSharers } from './sharers.js';
import type { Engine } from './state.js';

export function getShownSlice({ store, withheld }: Engine, name: string): Slice | undefined {
  const entry = withheld.size ? withheld.get(name) : undefined;
  return entry ? entry.slice : store.get(name);
}

/** Renderers go on showing `shown` until the next write, or the end of the change's pause. */
export function withhold(
  engine: Engine,
  change: Change,
  shown: Slice | undefined,
  audience: Audience | undefined,
): void {
  const { withheld, queue } = engine;
  withheld.set(change.source, { slice: shown, isStopped: change.stopped });
  if (change.stopped) return;
  queue.push(() => {
    if (!withheld.get(change.source)?.isStopped) withheld.delete(change.source);
    withCause(engine, change, () => {
      tellSharers(engine, change.source);
      tellRenderers(engine, audience);
    });
  });
}

/** Call it at each write. Returns what renderers were showing in place of the slice, if anything. */
export function stopWithholding({ withheld }: Engine, name: string): Withheld | undefined {
  const entry = withheld.size ? withheld.get(name) : undefined;
  if (entry) withheld.delete(name);
  return entry;
}

function byRenderOrder(first: Interest, second: Interest): number {
  return first.member.renderOrder! - second.member.renderOrder!;
}

/** The index hands out the same audience until a member joins or leaves it. */
const renderersByAudience = new WeakMap<Audience, Audience>();

export function tellRenderers(engine: Engine, audience: Audience | undefined): void {
  if (!engine.renderers || !audience) return;
  let renderers = renderersByAudience.get(audience);
  if (!renderers) {
    renderers = audience.filter(({ renders }) => renders).sort(byRenderOrder);
    renderersByAudience.set(audience, renderers);
  }
  for (const { member, source, plainKey } of renderers) {
    // One may have left when another rendered.
    if (plainKey === undefined) continue;
    try {
      member.follow!(undefined);
    } catch (error) {
      reportMember(engine, member, source, error);
    }
  }
}
