/**
 * Decides when a link's `ready` resolves. The other end may have several links that each ask for some
 * names, so the first answer is enough only if it asks for every name in `send`. Otherwise this end
 * says hello once more: when the same link has answered again, the others have answered too.
 */
export class Readiness {
  #resolve: (() => void) | undefined;
  readonly promise = new Promise<void>((resolve) => (this.#resolve = resolve));
  /** The id of the link at the other end whose second answer is awaited. */
  #awaited: string | undefined;

  /** Call after serving a hello or a welcome. True if this end has to say hello again. */
  onServed(id: string, isWelcome: boolean, isAllServed: boolean): boolean {
    if (!this.#resolve) return false;
    if (isAllServed || (isWelcome && id === this.#awaited)) {
      this.#resolve();
      this.#resolve = this.#awaited = undefined;
      return false;
    }
    // Say hello again only once, or two ends that both wait would trade hellos for ever.
    if (this.#awaited !== undefined) return false;
    this.#awaited = id;
    return true;
  }

  /** Call after a bye. True if this end has to say hello again. */
  onBye(id: string): boolean {
    if (id !== this.#awaited) return false;
    this.#awaited = undefined;
    return true;
  }
}
