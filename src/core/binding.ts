/** What every framework's base class does alike. A framework only says when. */
import { checkName, checkNames } from './checks.js';
import { looksRenamed, nameOf } from './names.js';
import type { Cause, ComponentClass, MemberHandler, Slice } from './protocol.js';
import { publishState, type Publisher } from './publisher.js';
import { declareRules, parseRules } from './rules.js';
import { runtime } from './runtime.js';

/** Ties one instance of a component class to the runtime. */
export interface Binding extends Publisher {
  readonly className: string;
  readonly instance: object;
  readonly handler: MemberHandler;
  /** The cause of the update that is under way. */
  cause?: Cause | undefined;
}

/** The body of the static `takesStateWhen`. */
export function declareClassRules(
  type: ComponentClass,
  rules: unknown,
  options: unknown,
): () => void {
  return declareRules(parseRules(type, nameOf(type), rules, options));
}

export function createBinding(instance: object, handler: MemberHandler): Binding {
  const type: ComponentClass = instance.constructor;
  const name = nameOf(type);
  return {
    name,
    className: name,
    instance,
    keys:
      type.struxKeys === undefined ? undefined : checkNames(`${name}'s struxKeys`, type.struxKeys),
    handler,
    // Fields that are added later would live in a second object, which costs each update a cache miss.
    waiting: true,
    initial: undefined,
    published: undefined,
    cause: undefined,
  };
}

/** Sets the instance's own name, or with `null` or `undefined` returns to its class's. */
export function rename(binding: Binding, instanceName: unknown): void {
  const name = instanceName ?? binding.className;
  if (name === binding.name) return;
  binding.name = checkName(`${binding.name}'s struxName`, name);
  if (runtime.members.has(binding)) runtime.join(binding);
}

/** Ends a committed update. `state` is given if the update has set it. */
export function commitInstance(binding: Binding, state: Slice | false): void {
  const type: ComponentClass = binding.instance.constructor;
  binding.cause = undefined;
  if (type.struxPublishInitial && !binding.published) publishState(binding, binding.initial!, {});
  if (state) publishState(binding, state);

  if (binding.published && looksRenamed(type, binding.name) && !runtime.warned.has(binding.name)) {
    runtime.warned.add(binding.name);
    console.warn(
      `[strux] No rule names "${binding.name}". If the bundler renamed it, set struxName or the bundler's keepNames.`,
    );
  }
}
