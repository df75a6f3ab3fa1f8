/** Published state, and the chains that changes of it form. */

/** The published state of one source. A slice never changes once it is handed out. */
export type Slice = Readonly<Record<string, unknown>>;

/** The whole store: one slice for each name. */
export type Slices = Readonly<Record<string, Slice>>;

/** The tally that all changes descending from one fresh change share. */
export interface Origin {
  changes: number;
  /** Set once the loop guard has reported this origin. */
  stopped?: boolean;
  /** Protocol 2. The chain began with the report of a loop. */
  readonly isReport?: boolean;
}

/** A step in a chain of changes. */
export interface Cause {
  readonly source: string;
  readonly cause: Cause | undefined;
  /** The number of steps back to the fresh change, which has 0. */
  readonly depth: number;
  readonly origin: Origin;
  readonly stopped?: boolean;
}

/** What a publisher knows of its change beyond the values. */
export interface PublishDetails {
  /** Whether the publisher has set this key on purpose, even if to the value that the key had. */
  names(key: string): boolean;
  /** Whether a key's value is one that nobody should save, such as a default that only fills the slice. */
  readonly isUnsaved?: ((key: string) => boolean) | undefined;
  /** Set if the values were read from storage: at the start, or after another tab has written. */
  readonly via?: 'storage' | 'tab' | undefined;
}
