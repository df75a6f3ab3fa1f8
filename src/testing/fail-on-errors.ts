import { onError } from '../core/api/on-error.js';
import { checkFunction } from '../core/util/checks.js';

type AddHook = (hook: () => Promise<void>) => unknown;

/** The globals that a runner may have. Mocha's `afterAll` is called `after`. */
interface Runner {
  readonly afterEach?: AddHook;
  readonly afterAll?: AddHook;
  readonly after?: AddHook;
  readonly process?: { exitCode?: unknown; once?(event: 'exit', listener: () => void): unknown };
}

/** What Mocha gives a hook as `this`. */
interface MochaContext {
  readonly test?: { error?(error: Error): void };
}

/** Far more microtasks than an async handler needs, if it awaits only settled promises. */
const MICROTASK_TURNS = 100;

/** Waits in microtasks, since a fake timer would never fire, and a real one would let other work run. */
async function letHandlersSettle(): Promise<void> {
  for (let turn = 0; turn < MICROTASK_TURNS; turn++) await Promise.resolve();
}

/** Taken now, since a test may leave a fake one behind. */
const queueMicrotask = globalThis.queueMicrotask;

/** For an error that comes after the last hook. Jest would take a rejection for a crash of its own. */
function throwUncaught(error: Error): void {
  queueMicrotask(() => {
    throw error;
  });
}

function combine(errors: readonly Error[]): Error {
  if (errors.length === 1) return errors[0]!;
  const messages = errors.map(({ message }) => message).join('\n');
  return new AggregateError(errors, `[strux] ${errors.length} errors were reported:\n${messages}`);
}

/**
 * Makes a test fail if Strux reported an error during it, such as a failed `expect` in a handler.
 * Call it once, in a set-up file. An error that comes between tests fails the next one, and one
 * after the last test fails the run. Each is also printed at once.
 *
 * @param afterEach The runner's function of that name.
 * @throws {TypeError} If `afterEach` is no function.
 * @example
 * failOnErrors(afterEach);
 */
export function failOnErrors(afterEach: AddHook): void {
  checkFunction("failOnErrors's afterEach", afterEach);
  const runner = globalThis as Runner;
  const errors: Error[] = [];
  let hasRunEnded = false;

  afterEach(async function (this: MochaContext | undefined) {
    await letHandlersSettle();
    if (!errors.length) return;
    const failure = combine(errors.splice(0));
    // Mocha skips all remaining tests after a hook that throws. `test.error` fails only this test.
    if (this?.test?.error) this.test.error(failure);
    else throw failure;
  });

  // No `afterEach` follows the last test, so the end of the run is found another way.
  const afterAll = runner.afterEach === afterEach && (runner.afterAll ?? runner.after);
  if (afterAll) {
    afterAll(async () => {
      await letHandlersSettle();
      hasRunEnded = true;
      if (errors.length) throw combine(errors.splice(0));
    });
  } else {
    runner.process?.once?.('exit', () => {
      if (errors.length) runner.process!.exitCode ||= 1;
    });
  }

  onError((error) => {
    if (hasRunEnded) throwUncaught(error);
    else errors.push(error);
    console.error(error);
  });
}
