/** Finds and calls an observer's methods. */
import type { Member } from '../protocol/index.js';

type Methods = Record<string, (argument: unknown) => unknown>;

/** The last name that no built-in has. An event asks about one name for each of its observers. */
let ordinaryName: string | undefined;

/** Whether `target` has `name` only because every element or object has it, as with `remove` or `toString`. */
function isBuiltIn(target: object, name: string): boolean {
  const common: object = globalThis.HTMLElement?.prototype ?? Object.prototype;
  if (!(name in common)) ordinaryName = name;
  if (name === ordinaryName) return false;
  let owner: object | null = target;
  while (owner && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner);
  if (!owner) return false;
  return name === 'constructor' || owner === common || {}.isPrototypeOf.call(owner, common);
}

export function hasMethod({ methods, instance }: Member, name: string): boolean {
  const target = (methods ?? instance) as Methods | undefined;
  if (!target || (name !== ordinaryName && isBuiltIn(target, name))) return false;
  try {
    return typeof target[name] === 'function';
  } catch {
    // A getter that throws gives no method.
    return false;
  }
}

export function runMethod(member: Member, name: string, argument: unknown): unknown {
  const target = (member.methods ?? member.instance) as Methods;
  if (!member.aroundMethod) return target[name]!(argument);
  return member.aroundMethod(target[name]!.bind(target), argument);
}

/** A method's name in a message, such as "Cart's method add". */
export function describeMethod(observer: string | undefined, method: string): string {
  return `${observer ?? 'An observer'}'s method ${method}`;
}
