/**
 * Takes the samples of one page. A budget limits the real time, set-up and checks included, of its
 * `warmUp`, of its `samples` together, and of any one `run`, after which the page is given up.
 */

const WARM_UP_MILLISECONDS = 250;
const WARM_UP_RUNS = 4;
const SAMPLE_MILLISECONDS = 20;

const UNLIMITED = { warmUp: Infinity, samples: Infinity, run: Infinity };

/** Resolves to `Infinity` if the run is not over within `limit`. */
async function runWithin(limit, page, operations) {
  if (limit === Infinity) return page.run(operations);
  let timer;
  const overdue = new Promise((resolve) => (timer = setTimeout(resolve, limit, Infinity)));
  try {
    const elapsed = await Promise.race([page.run(operations), overdue]);
    // Left running, it would take a core from the others.
    if (elapsed === Infinity) await page.close();
    return elapsed;
  } finally {
    clearTimeout(timer);
  }
}

/** Finds the number of `operations` that fill a sample once the code is warm. */
export async function warmUp(page, budget = UNLIMITED) {
  const deadline = performance.now() + budget.warmUp;
  let operations = 1;
  for (let runs = 1, spent = 0; ; runs++) {
    const start = performance.now();
    const elapsed = await runWithin(budget.run, page, operations);
    const lastRun = { time: elapsed / operations, cost: performance.now() - start };
    spent += elapsed;
    // A run that is too short for the timer says little, so growth is limited.
    operations = Math.ceil(operations * Math.min(SAMPLE_MILLISECONDS / elapsed, 10));
    const isWarm = runs >= WARM_UP_RUNS && spent >= WARM_UP_MILLISECONDS;
    if (isWarm || performance.now() > deadline) return { operations, lastRun };
  }
}

/** Warms a page up. Each `takeTurn()` then adds the milliseconds per operation to `samples`. */
export async function createSampler(page, budget = UNLIMITED) {
  const { operations, lastRun } = await warmUp(page, budget);
  // A run that is longer than the whole budget gains little from being warm, so it is not repeated.
  const isSlow = lastRun.cost > budget.samples;
  const samples = isSlow ? [lastRun.time] : [];
  let spent = isSlow ? lastRun.cost : 0;

  async function takeTurn() {
    if (spent > budget.samples) return;
    const start = performance.now();
    samples.push((await runWithin(budget.run, page, operations)) / operations);
    spent += performance.now() - start;
  }

  return { samples, takeTurn };
}
