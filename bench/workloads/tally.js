/** The handler that every contender calls with the new value, and the check of what it heard. */

// A typed array, so that a large sum allocates nothing.
const tally = new Int32Array(2);

export function hear(value) {
  tally[0]++;
  tally[1] += value;
}

/** Returns what was heard since the last call. */
export function takeTally() {
  const [deliveries, sum] = tally;
  tally.fill(0);
  return { deliveries, sum };
}

export function expectEqual(what, actual, expected) {
  if (actual !== expected) throw new Error(`Wrong ${what}: ${actual} instead of ${expected}.`);
}

/** Throws unless each of the values from `first` to `last` was heard `times` times. */
export function expectHeard({ deliveries, sum }, first, last, times) {
  const values = last - first + 1;
  expectEqual('delivery count', deliveries, values * times);
  const expected = (BigInt(first + last) * BigInt(values) * BigInt(times)) / 2n;
  expectEqual('sum of the delivered values', sum, Number(BigInt.asIntN(32, expected)));
}
