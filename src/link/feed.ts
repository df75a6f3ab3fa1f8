/** Hands each of the runtime's events to the links that send its name, and to no others. */
import type { Listener, Message, RuntimeEvent } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { addToGroup, removeFromGroup } from '../core/util/collections.js';
import { wrapThrown } from '../core/util/errors.js';

const listenersByName = new Map<string, Set<Listener>>();

/** The name that a runtime event is about. `undefined` for a type that never crosses links. */
function nameOf(event: RuntimeEvent): string | undefined {
  switch (event[0]) {
    case 'change':
    case 'message':
    case 'request':
    case 'untaken':
      return event[1].source;
    case 'settled':
      return (event[1] as Message).request?.source;
    case 'clear':
    case 'forget':
      return event[1];
    default:
      return undefined;
  }
}

function distribute(event: RuntimeEvent): void {
  const name = nameOf(event);
  const listeners = name !== undefined && listenersByName.get(name);
  if (!listeners) return;
  for (const listener of listeners) {
    try {
      listener(event);
    } catch (error) {
      runtime.report(wrapThrown(`A link that sends ${name}`, error));
    }
  }
}

/** Calls `listener` with the events of `names`, until the returned function is called. */
export function feed(names: readonly string[], listener: Listener): () => void {
  for (const name of names) addToGroup(listenersByName, name, listener);
  runtime.listeners.add(distribute);
  return () => {
    for (const name of names) removeFromGroup(listenersByName, name, listener);
    if (!listenersByName.size) runtime.listeners.delete(distribute);
  };
}
