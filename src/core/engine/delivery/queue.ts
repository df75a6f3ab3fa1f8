import type { Queue } from '../../protocol/index.js';
import { wrapThrown } from '../../util/errors.js';

/** @param jobs The waiting jobs. Copies of protocol 1, and `persist`, push to this array themselves. */
export function createQueue(jobs: Array<() => void>, report: (error: Error) => void): Queue {
  let isHeld = false;

  function runJobs(): void {
    while (jobs.length) {
      for (const job of jobs.splice(0)) {
        try {
          job();
        } catch (error) {
          report(wrapThrown('A queued job', error));
        }
      }
    }
  }

  function hold(work: () => void): void {
    const wasHeld = isHeld;
    isHeld = true;
    try {
      work();
    } finally {
      isHeld = wasHeld;
    }
  }

  function drain(work?: () => void): void {
    try {
      if (work) hold(work);
    } finally {
      if (!isHeld && jobs.length) hold(runJobs);
    }
  }

  return {
    push: (job) => jobs.push(job),
    holdIfIdle: () => !isHeld && !jobs.length && (isHeld = true),
    release() {
      isHeld = false;
      drain();
    },
    drain,
    drainLater(work) {
      hold(work);
      queueMicrotask(drain);
    },
  };
}
