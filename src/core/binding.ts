/** What every framework's base class does alike. A framework only says when. */
import type { Batch } from './batch.js';
import { checkFlag, checkName, checkNames } from './checks.js';
import { NamedState } from './named-state.js';
import { looksRenamed, nameOf, warnRenamed } from './names.js';
import type { ComponentClass, MemberHandler, Slice } from './protocol.js';
import { checkObserverName } from './renamed-observers.js';
import { parseRules } from './rules.js';
import { runtime } from './runtime.js';

/** The body of the static `takesStateWhen`. */
export function declareClassRules(
  type: ComponentClass,
  rules: unknown,
  options: unknown,
): () => void {
  const parsed = parseRules(type, nameOf(type), rules, options);
  runtime.addRules(parsed);
  return () => runtime.removeRules(parsed);
}

/** Ties one instance of a component class to the runtime. */
export abstract class Binding<Instance extends object> extends NamedState {
  readonly instance: Instance;
  readonly #type: ComponentClass;
  readonly #className: string;
  /** Read once, since a static of many classes is slow to read at each update. */
  readonly #hasStruxName: boolean;
  abstract readonly handler: MemberHandler;
  abstract readonly waiting: boolean;

  constructor(instance: Instance) {
    const type: ComponentClass = instance.constructor;
    const name = nameOf(type);
    const { struxKeys, struxShared } = type;
    const keys = struxKeys === undefined ? undefined : checkNames(`${name}'s struxKeys`, struxKeys);
    super(name, keys, struxShared !== undefined && checkFlag(`${name}'s struxShared`, struxShared));
    this.instance = instance;
    this.#type = type;
    this.#className = name;
    this.#hasStruxName = !!type.struxName;
  }

  get publishesInitial(): boolean {
    return !!this.#type.struxPublishInitial;
  }

  /** Every framework calls this once, as the instance first mounts. */
  override setInitial(state: Slice): void {
    super.setInitial(state);
    if (!this.#hasStruxName) checkObserverName(this);
  }

  /** Sets the instance's own name, or with `null` or `undefined` returns to its class's. */
  rename(instanceName: unknown): void {
    const name = instanceName ?? this.#className;
    if (name === this.name) return;
    const checked = checkName(`${this.name}'s struxName`, name);
    if (this.movesSharedState(checked)) this.moveShared(() => this.changeName(checked));
    else this.changeName(checked);
    if (runtime.members.has(this)) this.rejoin();
  }

  /** Calls `changeName`, and sees to it that each pending update goes to the name it belongs to. */
  protected abstract moveShared(changeName: () => void): void;

  rejoin(): void {
    runtime.join(this);
  }

  /** Publishes what is due once the framework has committed an update. */
  protected publishCommitted(batch: Batch | undefined): void {
    if (!this.mayPublish(batch)) return;
    // Read first, since a handler of the initial state may set more, for the next update.
    const state = this.stateToPublish(batch);
    if (!this.published && this.publishesInitial) this.publishInitial();
    if (state) this.publishBatch(state, batch);
    if (!this.#hasStruxName && this.published && looksRenamed(this.#type, this.name))
      warnRenamed(this.name);
  }
}
