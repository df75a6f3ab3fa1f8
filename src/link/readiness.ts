/**
 * Decides when a link's `ready` resolves. The other end may have several links that each ask for some
 * names, so the first answer is enough only if it asks for every name in `send`. Otherwise this end
 * says hello once more: when the same link has answered again, the others have answered too.
 */
export interface Readiness {
  readonly promise: Promise<void>;
  /** Call after serving a hello or a welcome. True if this end has to say hello again. */
  onServed(id: string, isWelcome: boolean, isServing: (name: string) => boolean): boolean;
  /** Call after a bye. True if this end has to say hello again. */
  onBye(id: string): boolean;
}

export function createReadiness(send: readonly string[]): Readiness {
  let resolve: (() => void) | undefined;
  const promise = new Promise<void>((settle) => (resolve = settle));
  /** The id of the link at the other end whose second answer is awaited. */
  let awaited: string | undefined;

  return {
    promise,
    onServed(id, isWelcome, isServing) {
      if (!resolve) return false;
      if (send.every(isServing) || (isWelcome && id === awaited)) {
        resolve();
        resolve = awaited = undefined;
        return false;
      }
      // Say hello again only once, or two ends that both wait would trade hellos for ever.
      if (awaited !== undefined) return false;
      awaited = id;
      return true;
    },
    onBye(id) {
      if (id !== awaited) return false;
      awaited = undefined;
      return true;
    },
  };
}
