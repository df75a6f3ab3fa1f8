/** What the live calls of `persist` mean for a name's instances. */
import type { Slice } from './protocol.js';
import { runtime } from './runtime.js';

export function isKept(name: string): boolean {
  return runtime.keepers.size > 0 && runtime.keepers.has(name);
}

export function keptKeys(name: string): string[] {
  return [...(runtime.keepers.get(name) ?? [])].flatMap(({ keys }) => keys);
}

/** They outlast a `forget`, so that no instance starts from its defaults and saves over them. */
export function savedValues(name: string): Slice {
  return [...(runtime.keepers.get(name) ?? [])].reduce(
    (all, { saved }) => ({ ...all, ...saved }),
    {},
  );
}
