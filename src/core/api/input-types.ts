/* oxlint-disable typescript/no-explicit-any -- Without an input map, any value has to fit. */

import type { ContractEntries } from './contract-types.js';
import type { AsFunction, FunctionKey } from './event-types.js';

declare global {
  /**
   * What each observer takes, by name. A value is a key that `into` may set, and a function is a
   * method. While this map is empty, any name and input is accepted. Once the map has an entry,
   * every observer in `wire` needs one.
   *
   * @example
   * declare global {
   *   interface StruxInputMap {
   *     Badge: { count: number };
   *     Cart: { add: (product: Product) => number };
   *     Analytics: {}; // It only has a handler.
   *   }
   * }
   */
  interface StruxInputMap extends ContractEntries<'inputs'> {}
}

/** `Open` while `StruxInputMap` is empty, and else `Mapped`. */
export type IfNoInputs<Open, Mapped> = [keyof StruxInputMap] extends [never] ? Open : Mapped;

/** A name in `StruxInputMap`, or any string while that is empty. */
export type InputName = IfNoInputs<string, Extract<keyof StruxInputMap, string>>;

type DeclareThisNameInStruxInputMap = InputName & { readonly undeclared: never };

/** Like `SourceHint`, for an observer. */
export type ObserverHint = IfNoInputs<never, DeclareThisNameInStruxInputMap>;

type Entry<Name> = Name extends keyof StruxInputMap ? StruxInputMap[Name] : never;

/** The keys of an observer that `into` may set, with their types. */
export type InputsOf<Name extends InputName> = IfNoInputs<
  Record<string, any>,
  { [Key in keyof Entry<Name> as Exclude<Key, FunctionKey<Entry<Name>>>]: Entry<Name>[Key] }
>;

/** A method may be async. One that is declared with no reply may return anything. */
type Implementation<Method> = Method extends (...args: infer Args) => infer Reply
  ? (...args: Args) => [Reply] extends [void] ? void : Awaited<Reply> | Promise<Awaited<Reply>>
  : never;

/**
 * The methods of an observer. Each may return its reply, or a promise of it.
 *
 * @example
 * class Cart extends StruxElement implements MethodsOf<'Cart'> {}
 */
export type MethodsOf<Name extends InputName> = IfNoInputs<
  Record<string, (value: any) => unknown>,
  {
    [Key in keyof Entry<Name> as Extract<Key, FunctionKey<Entry<Name>>>]: Implementation<
      Entry<Name>[Key]
    >;
  }
>;

/** It is a kind of string literal, so that an error quotes the name that it got and not `string`. */
type DeclareThisInputInStruxInputMap = '' & { readonly undeclared: never };

/** Like `SourceHint`, for an input or a method. */
export type InputHint = IfNoInputs<never, DeclareThisInputInStruxInputMap>;

/** Any of these inputs or methods. `Partial<{}>` would accept every key. */
export type SomeOf<Inputs> = IfNoInputs<
  Readonly<Inputs>,
  [keyof Inputs] extends [never] ? Record<string, InputHint> : Partial<Inputs>
>;

/** The function that `StruxInputMap` declares for a method. */
type Method<Name, Key> = AsFunction<Entry<Name>[Key & keyof Entry<Name>]>;

export type MethodArguments<Name, Key> = IfNoInputs<
  [value?: unknown],
  Parameters<Method<Name, Key>>
>;

export type MethodReply<Name, Key> = IfNoInputs<any, Awaited<ReturnType<Method<Name, Key>>>>;
