import { mountInspector } from 'strux/devtools';

let remove: (() => void) | undefined;

/** Shows or removes the inspector, and returns whether it is now shown. */
export function toggleInspector(): boolean {
  remove?.();
  remove = remove ? undefined : mountInspector();
  return !!remove;
}
