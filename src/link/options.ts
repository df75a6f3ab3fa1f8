import { checkNames, checkObject, checkSignal, reject } from '../core/checks.js';
import type { LinkedNames } from '../core/protocol.js';
import type { SourceName } from '../core/types.js';

export interface LinkOptions {
  /**
   * The other end's exact origin, such as `'https://pay.example'`. A window or an iframe needs it,
   * and a worker or a port takes none.
   */
  readonly origin?: string | undefined;
  /** The names that the other end may have. None by default. */
  readonly send?: readonly SourceName[] | undefined;
  /** The names that the other end may write here. None by default. */
  readonly receive?: readonly SourceName[] | undefined;
  /** Ends the link when it aborts. */
  readonly signal?: AbortSignal | undefined;
}

const OPTIONS = ['origin', 'send', 'receive', 'signal'];

/** Checks all but `origin`, which depends on the target, and returns copies of the lists. */
export function checkOptions(options: LinkOptions): LinkedNames {
  const { send = [], receive = [], signal } = checkObject("link's options", options);
  for (const option of Object.keys(options)) {
    if (!OPTIONS.includes(option)) {
      reject("Each of link's options", 'origin, send, receive or signal', option);
    }
  }
  checkSignal("link's signal", signal);
  return { send: checkNames("link's send", send), receive: checkNames("link's receive", receive) };
}
