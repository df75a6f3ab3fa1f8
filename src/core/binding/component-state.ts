import { causes } from '../page/causes.js';
import { publishLastWrites } from '../page/last-writes.js';
import type { IntoPreview, Member, Slice } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkName } from '../util/checks.js';
import { differing, isShallowEqual, pick, setOwn } from '../util/objects.js';
import type { Batch } from './batch.js';
import type { ExternalUpdate } from './external-update.js';
import { clearsOf, NameSync } from './name-sync.js';
import { Publisher } from './publisher.js';
import type { StateHost, StateOptions } from './state-host.js';

type Callback = (() => void) | undefined;

/** An update that came before the mount, and may have to apply again on top of the waiting values. */
interface EarlyUpdate {
  readonly name: string;
  readonly clears: number;
  readonly replay: () => void;
  isReplayed: boolean;
}

/**
 * Core's side of one component that has state. A binding holds one, and says when things happen:
 * `setInitial`, `mount` and `connect` at the start, `commit` after updates, and `disconnect` at the end.
 */
export class ComponentState implements Member {
  readonly instance: object | undefined;
  readonly handler: Member['handler'];
  initial: Slice | undefined;
  waiting = false;
  settling = false;
  prefilled: IntoPreview['rules'] | undefined;
  eventMark: number | undefined;
  /** This field and the next two are for core's other parts. A binding has no use for them. */
  readonly nameSync: NameSync;
  readonly publisher: Publisher;
  /** Whether the component has started from values of `into`, which no commit has published yet. */
  hasUnpublishedStart = false;
  readonly #host: StateHost;
  readonly #options: StateOptions;
  #hasMounted = false;
  #hasCommitted = false;
  #early: EarlyUpdate[] | undefined;
  /** Whether the next commit has to compare the state with the baseline, even if its batch is empty. */
  #mayDiffer = false;

  constructor(host: StateHost, options: StateOptions) {
    this.instance = options.instance;
    this.handler = options.handler;
    this.#host = host;
    this.#options = options;
    this.publisher = new Publisher(options);
    this.nameSync = new NameSync(host, this.publisher);
  }

  get name(): string {
    return this.publisher.name;
  }

  /** Whether any of the component's keys belong to its name. `persist` can make this true at any time. */
  get isShared(): boolean {
    return this.publisher.isShared;
  }

  get hasMounted(): boolean {
    return this.#hasMounted;
  }

  get isConnected(): boolean {
    return runtime.members.has(this);
  }

  /** Whether `publishInitial` is still to happen, which takes a commit. */
  get isInitialDue(): boolean {
    return !this.#hasCommitted && !this.published && this.#options.publishesInitial;
  }

  /** Whether a commit would publish something even without an update. */
  get isCommitDue(): boolean {
    return this.hasUnpublishedStart || this.isInitialDue;
  }

  /** Call once, first. `state` is what `clear` returns to, as a copy that never changes. */
  setInitial(state: Slice): void {
    this.nameSync.initialState = state;
    this.publisher.baseline = this.initial = pick(state, this.publisher.keys);
    this.#options.nameCheck?.atMount(this);
  }

  /** The saved, shared and `into` values that `mount` would set, if any differs from the state. */
  waitingValues(): Slice | undefined {
    const filled = runtime.previewInto(this)?.values;
    if (!filled && !this.isShared) return undefined;
    return differing({ ...this.publisher.sharedValues(), ...filled }, this.#host.read());
  }

  /**
   * Returns the initial state with the waiting values, for a first render that comes before `mount`.
   * The call changes nothing outside this object, so the framework may throw the render away.
   */
  startWithWaitingValues(): Slice {
    this.nameSync.start();
    const shared = { ...this.initialState, ...this.publisher.sharedValues() };
    const preview = runtime.previewInto(this);
    this.publisher.baseline = pick(shared, this.publisher.keys);
    this.prefilled = preview?.rules;
    this.hasUnpublishedStart = !!preview && !!differing(preview.values, shared);
    return { ...shared, ...preview?.values };
  }

  /** Sets the waiting values, and applies earlier updates on top. Only the first call does anything. */
  mount(): void {
    if (this.#hasMounted) return;
    publishLastWrites(this.name);
    const { nameSync } = this;
    const { hasStarted } = nameSync;
    const early = this.#early ?? [];
    this.#early = undefined;
    this.#hasMounted = true;
    nameSync.start();

    const standing = early.filter(({ name, clears }) => clears === clearsOf(name));
    const preview = hasStarted ? undefined : runtime.previewInto(this);
    const hasNews = (): boolean =>
      !!differing(
        { ...this.publisher.sharedValues(), ...preview?.values },
        this.publisher.baseline,
      );
    if (early.length && (standing.length < early.length || nameSync.hasMissedClear || hasNews())) {
      this.#reset(undefined);
      this.#setInputsEarly(preview ?? runtime.previewInto(this));
      for (const update of standing) {
        update.isReplayed = true;
        update.replay();
      }
    } else {
      this.sync();
      this.#setInputsEarly(preview);
    }
  }

  /**
   * Starts to observe, or starts anew after `rename`.
   *
   * @param phase A `waiting` component neither catches up nor answers requests. A `settling` one
   * catches up, and must commit what that sets before it answers.
   * @returns True if a `settling` component has to connect again as `ready`.
   */
  connect(phase: 'waiting' | 'settling' | 'ready' = 'ready'): boolean {
    this.waiting = phase === 'waiting';
    this.settling = phase === 'settling';
    publishLastWrites(this.name);
    this.sync();
    runtime.join(this);
    return (this.settling &&= !!runtime.members.get(this)?.isHoldingBack);
  }

  /** Stops observing. The component can still commit, and can connect again. */
  disconnect(): void {
    runtime.leave(this);
  }

  /**
   * Gives the component another name, or with `null` or `undefined` its first one again.
   *
   * @returns True if the name has changed. A connected component then has to `connect` again.
   */
  rename(givenName: unknown): boolean {
    if ((givenName ?? this.#options.name) === this.name) return false;
    const name = checkName(`${this.name}'s struxName`, givenName ?? this.#options.name);
    const changeName = (): void => {
      publishLastWrites(name);
      this.prefilled = undefined;
      this.nameSync.changeName(name);
    };
    if (this.nameSync.movesSharedState(name)) this.#host.rename(changeName);
    else changeName();
    return true;
  }

  /** Changes which keys are published. A key that is newly shared has only a default to offer. */
  setKeys(keys: readonly string[] | undefined): void {
    const { publisher } = this;
    const isSame = !this.isShared || JSON.stringify(keys) === JSON.stringify(publisher.keys);
    publisher.keys = keys;
    if (isSame) return;
    publisher.baseline = pick({ ...this.#host.read(), ...publisher.baseline }, keys);
    this.sync();
  }

  /** Call before each update after `mount`. A disconnected component misses shared writes, and catches up here. */
  willUpdate(): void {
    if (!(this.isShared || this.nameSync.hasMissedClear) || this.isConnected) return;
    publishLastWrites(this.name);
    this.sync();
  }

  /**
   * Call for each update before `mount`. The mount may undo the update, and then calls `replay`.
   *
   * @returns The callback to give the update. It does nothing if the update has been replayed.
   */
  noteEarlyUpdate(replay: () => void, callback?: Callback): Callback {
    const update = { name: this.name, clears: clearsOf(this.name), replay, isReplayed: false };
    (this.#early ??= []).push(update);
    return callback && (() => (update.isReplayed ? undefined : callback()));
  }

  /**
   * Call once the framework has committed an update from `StateHost.apply`.
   *
   * @param mayDiffer Whether the component's own code may have built on that update outside any batch.
   */
  applied(update: ExternalUpdate, mayDiffer: boolean): void {
    this.nameSync.applied(update);
    this.#mayDiffer ||= mayDiffer;
  }

  /** Publishes what is due. Call after the framework has committed the updates in `batch`, if any. */
  commit(batch: Batch | undefined): void {
    const cause = batch?.causeOfChange(this.name);
    if (!batch || cause === causes.current()) this.#commit(batch);
    else causes.run(cause, () => this.#commit(batch));
  }

  /** Publishes the initial state if that is due. `commit` does so too. */
  publishInitial(): void {
    const { isInitialDue } = this;
    this.#hasCommitted = true;
    if (isInitialDue) this.publisher.publishInitial();
  }

  // The engine and the tools use the rest.

  get initialState(): Slice | undefined {
    return this.nameSync.initialState;
  }

  get published(): Slice | undefined {
    return this.publisher.published;
  }

  get aroundMethod(): Member['aroundMethod'] {
    return this.#host.aroundMethod;
  }

  fill(values: Slice): void {
    this.#host.set(values);
  }

  fillKey(key: string, value: unknown): void {
    if (this.#host.setKey) this.#host.setKey(key, value);
    else this.#host.set(setOwn({}, key, value));
  }

  sync(): void {
    if (this.nameSync.hasMissedClear) this.#reset(this.publisher.keys, this.#inputKeys());
    else if (this.#hasMounted) this.nameSync.takeSharedValues();
  }

  #commit(batch: Batch | undefined): void {
    if (this.nameSync.isResetDue) {
      this.#mayDiffer ||= !!batch?.isSet;
      return;
    }
    // Read the state first, since a handler of the initial state may set more for the next commit.
    const state = this.#stateToPublish(batch);
    if (!this.#hasCommitted) this.publishInitial();
    if (state) this.publisher.publish(state, batch);
    if (this.published) this.#options.nameCheck?.afterPublish(this);
  }

  #stateToPublish(batch: Batch | undefined): Slice | undefined {
    const { keys, baseline } = this.publisher;
    const isDue = !!batch?.isSet || this.hasUnpublishedStart;
    const mayDiffer = this.#mayDiffer;
    this.hasUnpublishedStart = this.#mayDiffer = false;
    // From now on, catching up has to replace what the component has set over a value from `into`.
    if (this.prefilled && batch?.isSet && !this.waiting && this.isConnected)
      this.prefilled = undefined;
    if (!(isDue || mayDiffer) || keys?.length === 0) return undefined;
    const state = this.#host.read();
    if (isDue && !this.#options.ignoresEqualValues) return state;
    return isShallowEqual(pick(state, keys), baseline) ? undefined : state;
  }

  /** Sets what `into` brings ahead of the component's own updates, which then apply on top. */
  #setInputsEarly(preview: IntoPreview | undefined): void {
    if (!preview) return;
    try {
      this.fill(preview.values);
      this.prefilled = preview.rules;
    } catch {
      // Catching up tries again, and reports the error.
    }
  }

  /** The keys that `into` keeps equal to something in the store. A `clear` of this name leaves them. */
  #inputKeys(): string[] {
    return (runtime.members.get(this)?.rules ?? []).flatMap(({ source, key, into }) =>
      into && Object.hasOwn(runtime.getSlice(source) ?? {}, key) ? into : [],
    );
  }

  #reset(keys: readonly string[] | undefined, spared?: readonly string[]): void {
    this.prefilled = undefined;
    this.hasUnpublishedStart = false;
    this.nameSync.reset(keys, spared);
  }
}
