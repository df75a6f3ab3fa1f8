import { record } from 'strux/testing';
import { afterTest } from './page.js';

/** The changes of the running test. */
export let changes;

/** The slice after each of them. */
export const states = () => changes.map(({ state }) => state);

beforeEach(() => {
  const recording = record();
  changes = recording.changes;
  afterTest(recording.stop);
});
