/** Checks a hook's arguments, or a class's statics, and turns them into `StateOptions`. */
import type { ComponentClass, MemberHandler, Slice } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkFlag, checkName, checkNames, checkObject } from '../util/checks.js';
import { nameCheck, nameOf } from './class-names.js';
import type { StateOptions } from './state-host.js';

/** @param caller The hook's own name, such as `useStruxState`, for error messages. */
export function optionsOfHook(caller: string, givenName: unknown, options: unknown): StateOptions {
  const name = checkName(`${caller}'s name`, givenName);
  const { keys, shared, publishInitial } = checkObject(`${name}'s options`, options);
  return {
    name,
    keys: keys === undefined ? undefined : checkNames(`${name}'s keys`, keys),
    isShared: checkFlag(`${name}'s shared`, shared),
    publishesInitial: !!publishInitial,
  };
}

/** Checks a hook's initial state, which may be a function that returns the state. */
export function checkInitialState(name: string, initialState: unknown): Slice {
  const state: unknown = typeof initialState === 'function' ? initialState() : initialState;
  return checkObject(`${name}'s initial state`, state);
}

class ClassOptions implements StateOptions {
  readonly name: string;
  readonly keys: readonly string[] | undefined;
  readonly isShared: boolean;
  readonly instance: object;
  readonly handler: MemberHandler;
  readonly nameCheck: StateOptions['nameCheck'];

  constructor(instance: object, handler: MemberHandler) {
    const type: ComponentClass = instance.constructor;
    const { struxName, struxKeys, struxShared } = type;
    const name = (this.name = nameOf(type));
    this.keys = struxKeys === undefined ? undefined : checkNames(`${name}'s struxKeys`, struxKeys);
    this.isShared = struxShared !== undefined && checkFlag(`${name}'s struxShared`, struxShared);
    this.instance = instance;
    this.handler = handler;
    this.nameCheck = struxName ? undefined : nameCheck;
  }

  /** Read at the first commit, since a static may be assigned after an element is defined. */
  get publishesInitial(): boolean {
    return !!(this.instance.constructor as ComponentClass).struxPublishInitial;
  }
}

/** @param handler Calls the instance's `componentTakesState`, if it has one. */
export function optionsOfClass(instance: object, handler: MemberHandler): StateOptions {
  return new ClassOptions(instance, handler);
}

/** The body of the static `takesStateWhen`. */
export function declareClassRules(
  type: ComponentClass,
  rules: unknown,
  options: unknown,
): () => void {
  const parsed = runtime.parseRules(type, nameOf(type), rules, options);
  runtime.addRules(parsed);
  return () => runtime.removeRules(parsed);
}
