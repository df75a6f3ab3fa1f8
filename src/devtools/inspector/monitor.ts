/** Follows the page while the inspector is connected, and says when there is something new to show. */
import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { listen } from '../../core/page/reports.js';
import type { Slices } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { findProblems } from '../diagnose/diagnose.js';
import type { Finding } from '../diagnose/findings.js';
import type { RecordedChange } from '../trace/recorded-change.js';
import { Recorder } from '../trace/recorder.js';
import { toGraph } from '../wiring/graph.js';
import { countWaitingRequests } from '../wiring/sources.js';
import { describeWiring, type Wiring } from '../wiring/wiring.js';
import { Activity } from './activity.js';
import { recordEmptyClears } from './empty-clears.js';
import { History } from './history.js';

/** However many changes arrive, they are drawn together after this long. */
const CHANGE_DELAY = 60;
/** The inspector polls, because the runtime has no event for joining, leaving or declaring rules. */
const POLL_DELAY = 400;
/** After a slow refresh, the inspector rests this many times as long, to leave the page responsive. */
const REST_FACTOR = 4;
const MAX_REST = 2000;

function viewOf(wiring: Wiring, problems: readonly Finding[]) {
  return { wiring, problems, graph: toGraph(wiring), waiting: countWaitingRequests() };
}

export class Monitor implements ReactiveController {
  readonly activity = new Activity();
  readonly history = new History(this.activity);
  view = viewOf({ sources: [], observers: [], rules: [] }, []);
  state: Slices = {};
  readonly #host: ReactiveControllerHost;
  #signature = '';
  #hasChanges = false;
  #readTime = 0;
  #drawTime = 0;
  #drawStart = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopTracing: (() => void) | undefined;

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
    host.addController(this);
  }

  hostConnected(): void {
    const add = (change: RecordedChange): void => {
      this.history.add(change);
      this.#drawSoon();
    };
    const correct = (change: RecordedChange): void => {
      this.activity.add(change.resolve());
      this.#drawSoon();
    };
    const noteClears = recordEmptyClears(add);
    const recorder = new Recorder(add, correct);
    this.#stopTracing = listen((event) => {
      noteClears(event);
      recorder.onEvent(event);
    });
    this.#refresh();
  }

  hostDisconnected(): void {
    this.#stopTracing?.();
    this.#stopTracing = undefined;
    clearTimeout(this.#timer);
    this.history.clear();
    this.state = {};
    this.#host.requestUpdate();
  }

  hostUpdate(): void {
    this.#drawStart = performance.now();
  }

  hostUpdated(): void {
    this.#drawTime = performance.now() - this.#drawStart;
  }

  #drawSoon(): void {
    if (!this.#hasChanges) this.#schedule(CHANGE_DELAY);
    this.#hasChanges = true;
  }

  #schedule(delay: number): void {
    const rest = Math.min(MAX_REST, (this.#readTime + this.#drawTime) * REST_FACTOR);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#refresh(), Math.max(delay, rest));
  }

  #refresh(): void {
    const start = performance.now();
    this.history.flush();
    const wiring = describeWiring();
    const problems = findProblems(wiring);
    const state = runtime.store.getState();
    // The problems say how many requests wait, so the signature changes whenever that count does.
    const signature = JSON.stringify([wiring, problems]);
    const isRewired = signature !== this.#signature;
    if (isRewired) this.view = viewOf(wiring, problems);
    if (this.activity.advance() || isRewired || state !== this.state) this.#host.requestUpdate();
    this.#signature = signature;
    this.state = state;
    this.#hasChanges = false;
    this.#readTime = performance.now() - start;
    this.#schedule(POLL_DELAY);
  }
}
