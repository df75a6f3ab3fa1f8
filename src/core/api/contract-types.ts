/** Turns the schemas of contracts into entries of the state, event and input maps. */

declare global {
  /**
   * The contract of each name. A contract's `state`, `events` and `inputs` are that name's entries
   * in `StruxStateMap`, `StruxEventMap` and `StruxInputMap`.
   *
   * @example
   * declare global {
   *   interface StruxContracts {
   *     Cart: typeof Cart;
   *   }
   * }
   */
  interface StruxContracts {}
}

/** A schema of `Input`. Strux never uses what a schema returns, so its output type does not count. */
type Accepting<Input> = {
  readonly '~standard': { readonly types?: { readonly input: Input } | undefined };
};

type ReplyOf<Signature> = Signature extends { readonly reply: Accepting<infer Reply> }
  ? Reply
  : void;

/** A schema as the values that it accepts, and a `{ payload, reply }` as a function. */
type TypeOf<Field> =
  Field extends Accepting<infer Value>
    ? Value
    : Field extends { readonly payload: Accepting<infer Payload> }
      ? undefined extends Payload
        ? (payload?: Payload) => ReplyOf<Field>
        : (payload: Payload) => ReplyOf<Field>
      : () => ReplyOf<Field>;

type OptionalKey<Fields> = {
  [Key in keyof Fields]: undefined extends TypeOf<Fields[Key]> ? Key : never;
}[keyof Fields];

/** One part of a contract as a plain object type, which is also how a tooltip shows it. */
type EntryOf<Fields> = Omit<Fields, OptionalKey<Fields>> & Partial<Fields> extends infer Keys
  ? { -readonly [Key in keyof Keys]: TypeOf<Fields[Key & keyof Fields]> }
  : never;

/** The entries that the contracts give to one map. A contract that lacks the part gives none. */
export type ContractEntries<Part extends string> = {
  [
    Name in keyof StruxContracts as StruxContracts[Name] extends Record<Part, object> ? Name : never
  ]: EntryOf<StruxContracts[Name][Part & keyof StruxContracts[Name]]>;
};
