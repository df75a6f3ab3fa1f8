/** A schema of any library that follows [Standard Schema](https://standardschema.dev), such as zod. */
export interface Schema {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Result | Promise<Result>;
    /** Only the compiler can read this. */
    readonly types?: { readonly input: unknown; readonly output: unknown } | undefined;
  };
}

/** What a schema says of a value. A value that passed has no `issues`. */
export interface Result {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

/** One thing that is wrong with a value. */
export interface Issue {
  readonly message: string;
  /** Where in the value. Some libraries wrap each key in an object. */
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

/** A request or a method. Leave out `payload` if it takes none, and `reply` if it gives none. */
export interface Signature {
  readonly payload?: Schema | undefined;
  readonly reply?: Schema | undefined;
}

/**
 * What one name publishes, sends and takes, as schemas.
 *
 * @example
 * export const Cart = {
 *   state: { count: z.number() },
 *   events: { emptied: z.literal(true) },
 *   inputs: { user: z.string(), add: { payload: Product, reply: z.number() } },
 * } satisfies Contract;
 */
export interface Contract {
  /** The keys that the name publishes. A key is optional if its schema accepts `undefined`. */
  readonly state?: Readonly<Record<string, Schema>> | undefined;
  /** A schema is an event's payload, and a `{ payload, reply }` is a request. */
  readonly events?: Readonly<Record<string, Schema | Signature>> | undefined;
  /** A schema is a key that `into` may set, and a `{ payload, reply }` is a method. */
  readonly inputs?: Readonly<Record<string, Schema | Signature>> | undefined;
}
