import { isHandlingRequest, isPromise } from '../core/binding/index.js';
import { carryCause } from './flush-cause.js';
import { asForeign } from './snapshot.js';
import { untracked } from './untracked.js';

/** Calls a handler or a method untracked. Its reply is marked, so that the asker's state copies it. */
export function callUser(call: () => unknown): unknown {
  carryCause();
  return untracked(() => {
    const isAsked = isHandlingRequest();
    const reply = call();
    if (!isAsked) return reply;
    return isPromise(reply) ? reply.then(asForeign) : asForeign(reply);
  });
}
