/** Times a row: warms every contender up, then samples them in turns. */

const WARM_UP_MILLISECONDS = 250;
const WARM_UP_RUNS = 4;
const SAMPLE_MILLISECONDS = 30;
const SAMPLES_PER_PAGE = 7;

/** Returns the number of operations that fill a sample once the code is warm. */
export async function warmUp(page) {
  let operations = 1;
  for (let runs = 0, spent = 0; runs < WARM_UP_RUNS || spent < WARM_UP_MILLISECONDS; runs++) {
    const elapsed = await page.run(operations);
    spent += elapsed;
    // A run that is too short for the timer says little, so growth is limited.
    operations = Math.ceil(operations * Math.min(SAMPLE_MILLISECONDS / elapsed, 10));
  }
  return operations;
}

function rotate(list, steps) {
  return list.map((_, index) => list[(index + steps) % list.length]);
}

function summarize(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { low: at(0.25), median: at(0.5), high: at(0.75) };
}

/**
 * Resolves to the quartiles of the milliseconds per operation, for each case and contender. The
 * same code can settle at different speeds in two processes, so samples come from `pages` of them.
 */
export async function timeRow(browser, row, pages) {
  const entrants = row.cases.flatMap((rowCase) =>
    Object.keys(row.contenders).map((id) => ({ rowCase, id, samples: [] })),
  );

  for (let pass = 0; pass < pages; pass++) {
    const running = [];
    for (const { rowCase, id, samples } of rotate(entrants, pass)) {
      const page = await browser.open(row, row.contenders[id], rowCase.settings);
      running.push({
        page,
        samples,
        divisor: rowCase.divisor ?? 1,
        operations: await warmUp(page),
      });
    }
    for (let round = 0; round < SAMPLES_PER_PAGE; round++) {
      for (const { page, samples, divisor, operations } of rotate(running, round)) {
        samples.push((await page.run(operations)) / operations / divisor);
      }
    }
    await Promise.all(running.map(({ page }) => page.close()));
  }

  return row.cases.map((rowCase) =>
    Object.fromEntries(
      entrants
        .filter((entrant) => entrant.rowCase === rowCase)
        .map(({ id, samples }) => [id, summarize(samples)]),
    ),
  );
}
