/* oxlint-disable typescript/no-duplicate-type-constituents -- They are duplicates only while the state map is empty. */
import { Follower, publishedValue } from '../page/follower.js';
import { runtime } from '../runtime.js';
import { checkName, isFunction, isObject, reject } from '../util/checks.js';
import { attempt, wrapThrown } from '../util/errors.js';
import { withObservableKeys } from '../util/objects.js';
import type { Selection, SourceHint, SourceName, StateOf } from './types.js';

type Subscriber = (value: unknown) => unknown;

/** Svelte passes a function. RxJS and Angular pass an observer. */
function toFunction(subject: string, subscriber: unknown): Subscriber {
  if (isFunction(subscriber)) return subscriber as Subscriber;
  const observer = subscriber as { next?: Subscriber };
  const isObserver = isObject(subscriber) && (!observer.next || isFunction(observer.next));
  if (!isObserver) reject(subject, 'a function or an observer with a next method', subscriber);
  return (value) => observer.next?.(value);
}

class SelectionFollower extends Follower {
  endSubscription: (() => void) | undefined;
  #last: unknown;
  readonly #subscriber: Subscriber;

  constructor(value: unknown, subscriber: Subscriber) {
    super();
    this.#last = value;
    this.#subscriber = subscriber;
  }

  follow(value: unknown): unknown {
    if (Object.is(value, this.#last)) return undefined;
    this.#last = value;
    return this.#subscriber.call(undefined, value);
  }
}

function subscribe(source: string, key: string, subscriber: Subscriber): () => void {
  let stop!: () => void;
  // With the queue held, what the first call publishes reaches the subscriber after that call.
  runtime.drain(() => {
    const value = publishedValue(source, key);
    const follower = new SelectionFollower(value, subscriber);
    stop = follower.start(source, key);
    follower.endSubscription = stop;
    attempt(
      () => subscriber(value),
      (error) => runtime.report(wrapThrown(`A subscriber for ${source}`, error)),
    );
  });
  return stop;
}

/**
 * One published value, to read or to subscribe to from plain code. The result is a Svelte store,
 * and RxJS's `from` and Angular's `toSignal` accept it. A selection without a subscriber costs nothing.
 *
 * @throws {TypeError} If the source or the key is empty or no string.
 * @example
 * const count = select('Cart', 'count');
 * const stop = count.subscribe((value) => (document.title = `Cart (${value ?? 0})`));
 */
export function select<Source extends SourceName, Key extends keyof StateOf<Source> & string>(
  source: Source | SourceHint,
  key: Key,
): Selection<StateOf<Source>[Key] | undefined>;
export function select(source: string, key: string): Selection<unknown> {
  checkName("select's source", source);
  checkName(`select's key of ${source}`, key);
  const selection: Selection<unknown> = withObservableKeys(
    {
      get: () => publishedValue(source, key),
      subscribe(subscriber: unknown) {
        const subject = `A subscriber for ${source}.${key}`;
        const stop = subscribe(source, key, toFunction(subject, subscriber));
        return Object.assign(stop, { unsubscribe: stop });
      },
    },
    () => selection,
  );
  return selection;
}
