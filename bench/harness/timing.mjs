/** Times a row: warms every contender up, then samples them in turns. */

const WARM_UP_MILLISECONDS = 250;
const WARM_UP_RUNS = 4;
const SAMPLE_MILLISECONDS = 20;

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

/** A busy machine only ever adds time, so the fastest samples say most about the code. */
function summarize(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const fastest = sorted.slice(0, Math.ceil(sorted.length / 4));
  return {
    time: fastest.reduce((sum, sample) => sum + sample) / fastest.length,
    median: sorted[Math.floor(sorted.length / 2)],
  };
}

/** Resolves to the milliseconds per operation, for each case and contender. */
export async function timeRow(browser, row, rounds) {
  const entrants = [];
  for (const rowCase of row.cases) {
    for (const [id, contender] of Object.entries(row.contenders)) {
      const page = await browser.open(row, contender, rowCase.settings);
      entrants.push({ rowCase, id, page, operations: await warmUp(page), samples: [] });
    }
  }
  for (let round = 0; round < rounds; round++) {
    for (const { rowCase, page, operations, samples } of rotate(entrants, round)) {
      samples.push((await page.run(operations)) / operations / (rowCase.divisor ?? 1));
    }
  }
  await Promise.all(entrants.map(({ page }) => page.close()));

  return row.cases.map((rowCase) =>
    Object.fromEntries(
      entrants
        .filter((entrant) => entrant.rowCase === rowCase)
        .map(({ id, samples }) => [id, summarize(samples)]),
    ),
  );
}
