import { runtime } from './runtime.js';

/** Warns once a page that `caller` cannot set the state of a name's instances of protocol 1. */
export function warnOfOldInstances(name: string, caller: string): void {
  const id = `${caller}(${JSON.stringify(name)})`;
  if (runtime.reported.has(id)) return;
  for (const instance of runtime.instancesOf(name)) {
    if (instance.sync) continue;
    runtime.reported.add(id);
    return console.warn(
      `[strux] ${id} cannot set the state of an instance that was built with Strux 2.0.0. Upgrade that bundle.`,
    );
  }
}
