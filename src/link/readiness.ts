/**
 * Decides when a link's `ready` resolves. The other end may have several links that each ask for
 * some names, so the first answer is only enough if it asks for all of them. Otherwise this end says
 * hello once more: by the time that the same link has answered again, the others have too.
 */
export interface Readiness {
  readonly promise: Promise<void>;
  /** Takes note of a hello or a welcome that has been served. True if another hello is needed. */
  onServed(id: string, isWelcome: boolean, isServing: (name: string) => boolean): boolean;
  /** Takes note of a bye. True if another hello is needed. */
  onBye(id: string): boolean;
}

export function createReadiness(send: readonly string[]): Readiness {
  let resolve: (() => void) | undefined;
  const promise = new Promise<void>((settle) => (resolve = settle));
  /** The link whose second answer is awaited. */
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
      // Only once, or two ends that both wait would answer each other's hellos with ever more.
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
