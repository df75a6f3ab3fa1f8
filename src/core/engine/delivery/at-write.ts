/**
 * Tells two kinds of members of a write at once, before any handler runs. A handler must find all
 * shared instances in step, and a render that a handler flushes must not show two values of one key.
 */
import type { Change, Member, Slice, Withheld } from '../../protocol/index.js';
import { wrapThrown } from '../../util/errors.js';
import type { Recipients } from '../routing/subscription-index.js';
import type { Engine } from '../state.js';
import { withCause } from './cause.js';
import { report } from './report.js';

export function syncAll(engine: Engine, instances: Iterable<Member> | undefined): void {
  if (!instances) return;
  // Copy the set, since an instance that renders at once may join again.
  for (const instance of Array.from(instances)) {
    try {
      instance.sync?.();
    } catch (error) {
      report(engine, wrapThrown(`Setting ${instance.name}'s state`, error));
    }
  }
}

/** The instances that share keys with a name. If `persist` saves any key, that is all instances. */
export function sharersOf(
  { data, sharers, instances }: Engine,
  name: string,
): Set<Member> | undefined {
  if (data.keepers.size && data.keepers.has(name)) return instances.get(name);
  return sharers.size ? sharers.get(name) : undefined;
}

/** The index hands out the same recipients until a member joins or leaves them. */
const renderersAmong = new WeakMap<Recipients, Recipients>();

/** Tells the members that render a value, such as `useStruxValue`, to read the value again. */
export function notifyRenderers(engine: Engine, recipients: Recipients | undefined): void {
  if (!engine.renderers || !recipients) return;
  let renderers = renderersAmong.get(recipients);
  if (!renderers) {
    renderers = recipients
      .filter(({ renders }) => renders)
      .sort((first, second) => first.member.renderOrder! - second.member.renderOrder!);
    renderersAmong.set(recipients, renderers);
  }
  for (const { member, source, plainKey } of renderers) {
    // This member may have left when an earlier one rendered.
    if (plainKey === undefined) continue;
    try {
      member.follow!(undefined);
    } catch (error) {
      report(engine, wrapThrown(`A subscriber for ${source}`, error));
    }
  }
}

export function notifyAtWrite(
  engine: Engine,
  name: string,
  recipients: Recipients | undefined,
): void {
  syncAll(engine, sharersOf(engine, name));
  notifyRenderers(engine, recipients);
}

export function getShownSlice({ store, withheld }: Engine, name: string): Slice | undefined {
  const entry = withheld.size ? withheld.get(name) : undefined;
  return entry ? entry.slice : store.get(name);
}

/**
 * For a change that the loop guard has paused or stopped. Components go on showing `shown` until the
 * pause is over or the next write comes, since rendering the change would keep the loop going.
 */
export function withhold(
  engine: Engine,
  change: Change,
  shown: Slice | undefined,
  recipients: Recipients | undefined,
): void {
  const { withheld, queue } = engine;
  withheld.set(change.source, { slice: shown, isStopped: change.stopped });
  if (change.stopped) return;
  queue.push(() => {
    if (!withheld.get(change.source)?.isStopped) withheld.delete(change.source);
    withCause(engine, change, () => notifyAtWrite(engine, change.source, recipients));
  });
}

/** Call at each write. Returns what components were showing in place of the slice, if anything. */
export function stopWithholding({ withheld }: Engine, name: string): Withheld | undefined {
  const entry = withheld.size ? withheld.get(name) : undefined;
  if (entry) withheld.delete(name);
  return entry;
}
