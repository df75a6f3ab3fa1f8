/** The methods of code that has no class: what `exposeMethods` and the methods hooks give to a name. */
import type { AroundMethod, Member } from '../protocol/index.js';
import { runtime } from '../runtime.js';
import { checkFunction, checkName, isObject, reject, tagOf } from '../util/checks.js';

/**
 * Checks a name and its methods. Those are an object of functions, or else an instance or a module,
 * which may have other fields too.
 *
 * @param caller The function's own name, such as `useStruxMethods`, for error messages.
 */
export function checkMethods(caller: string, givenName: unknown, methods: unknown): string {
  const name = checkName(`${caller}'s name`, givenName);
  if (tagOf(methods) === '[object Module]') return name;
  if (!isObject(methods))
    reject(`${name}'s methods`, 'an object, such as { open: () => dialog.show() }', methods);
  if (Object.getPrototypeOf(methods) !== Object.prototype) return name;
  for (const [key, method] of Object.entries(methods)) {
    if (method !== undefined) checkFunction(`${name}'s method ${key}`, method);
  }
  return name;
}

export class MethodSet implements Member {
  name: string | undefined;
  /** The engine reads these two at each call, so a binding may replace them at any time. */
  methods: object;
  aroundMethod: AroundMethod | undefined;
  hasConnected = false;
  isPaused = false;
  waiting = false;
  settling = false;
  eventMark: number | undefined;
  endSubscription: (() => void) | undefined;

  constructor(methods: object, aroundMethod?: AroundMethod) {
    this.methods = methods;
    this.aroundMethod = aroundMethod;
  }

  /** Nothing calls this. Without a handler, 2.0.0 and 2.1.0 would count the member as a state hook. */
  handler(): void {}

  /**
   * Gives the methods to `name`, in place of any earlier name.
   *
   * @param phase A `paused` set is not called, but keeps its name's methods from being reported as
   * missing. A `waiting` set neither catches up nor answers. A `settling` one only does not answer.
   * @returns True if an `answer` rule is held back. Call `settle` once the component has committed
   * what catching up has set.
   */
  connect(name: string, phase: 'paused' | 'waiting' | 'settling' | 'ready'): boolean {
    this.name = name;
    this.isPaused = phase === 'paused';
    this.hasConnected ||= !this.isPaused;
    this.waiting = phase === 'waiting' || this.isPaused;
    this.settling = phase === 'settling';
    runtime.join(this);
    return (this.settling &&= !!runtime.members.get(this)?.isHoldingBack);
  }

  settle(): void {
    if (this.settling && runtime.members.has(this)) this.connect(this.name!, 'ready');
  }

  disconnect(): void {
    runtime.leave(this);
  }
}
