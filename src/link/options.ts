import type { HeardName, SourceHint } from '../core/api/types.js';
import type { LinkedNames } from '../core/protocol/index.js';
import { checkNames, checkObject, checkSignal, reject } from '../core/util/checks.js';
import type { RequestNames } from './registry/link-index.js';

export interface LinkOptions {
  /**
   * The other end's exact origin, such as `'https://pay.example'`. A window or an iframe needs it,
   * and a worker or a port takes none.
   */
  readonly origin?: string | undefined;
  /** The names that the other end may have. None by default. */
  readonly send?: ReadonlyArray<HeardName | SourceHint> | undefined;
  /** The names that the other end may write here. None by default. */
  readonly receive?: ReadonlyArray<HeardName | SourceHint> | undefined;
  /**
   * The names in `send` or `receive` whose requests cross too, if the other end also lists them. None
   * by default. For a received name, this lets the other end run the `answer` handlers here.
   */
  readonly requests?: ReadonlyArray<HeardName | SourceHint> | undefined;
  /** Ends the link when it aborts. */
  readonly signal?: AbortSignal | undefined;
}

const OPTIONS = ['origin', 'send', 'receive', 'requests', 'signal'];

/** Checks every option but `origin`, which depends on the target. Returns copies of the lists. */
export function checkOptions(options: LinkOptions): LinkedNames & RequestNames {
  const { send = [], receive = [], requests = [], signal } = checkObject("link's options", options);
  for (const option of Object.keys(options)) {
    if (!OPTIONS.includes(option)) {
      reject("Each of link's options", 'origin, send, receive, requests or signal', option);
    }
  }
  checkSignal("link's signal", signal);
  const names = {
    send: checkNames("link's send", send),
    receive: checkNames("link's receive", receive),
  };
  const requested = checkNames("link's requests", requests);
  for (const name of requested) {
    if (!names.send.includes(name) && !names.receive.includes(name)) {
      reject("link's requests item", 'a name that is also in send or receive', name);
    }
  }
  const isRequested = (name: string): boolean => requested.includes(name);
  return {
    ...names,
    asks: names.send.filter(isRequested),
    answers: names.receive.filter(isRequested),
  };
}
