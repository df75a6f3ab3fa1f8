import { Batch } from '../src/core/batch.js';
import { Publisher } from '../src/core/publisher.js';
import { runtime } from '../src/core/runtime.js';
import { takeNews, type Snapshot } from './snapshot.js';

/** What one `useStruxState` keeps across renders. */
export class HookPublisher extends Publisher {
  readonly first: Snapshot;
  #phase: 'new' | 'postponed' | 'mounted' = 'new';

  constructor(name: string, state: Snapshot['state']) {
    super(name, undefined);
    this.first = { state, step: undefined, cause: undefined };
  }

  /** Returns true, once, if the initial state has to wait for another commit. */
  postponesInitial(publishInitial: boolean | undefined): boolean {
    if (this.#phase !== 'new') return false;
    this.#phase = publishInitial ? 'postponed' : 'mounted';
    this.setInitial({ ...this.first.state });
    return !!publishInitial;
  }

  /** Publishes what is new in a snapshot that React has committed, and notes its cause on it. */
  commit(snapshot: Snapshot): void {
    const news = takeNews(snapshot);
    if (!news.length) return;
    const batch = new Batch();
    for (const { update, patch, from } of news) {
      if (patch) batch.addPatch(patch, from.state, update.cause);
      else batch.addCause(update.cause);
    }
    const cause = batch.causeOfEffects(this.name);
    snapshot.cause = cause;

    runtime.withCause(batch.causeOfChange(this.name), () => {
      if (this.#phase === 'postponed') {
        this.#phase = 'mounted';
        this.publishInitial();
      }
      if (batch.isSet) this.publishBatch({ ...snapshot.state }, batch);
    });
    for (const { update } of news) {
      if (update.callback) runtime.withCause(cause ?? update.cause, update.callback);
    }
  }
}
