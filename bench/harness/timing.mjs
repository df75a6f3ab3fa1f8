/** Times a row: warms every contender up, then samples them in turns. */
import { createSampler } from './sampler.mjs';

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
    samples: sorted.length,
  };
}

/** Resolves to the milliseconds per operation, for each case and contender: `Infinity` if given up. */
export async function timeRow(browser, row, rounds) {
  const entrants = [];
  for (const rowCase of row.cases) {
    for (const [id, contender] of Object.entries(row.contenders)) {
      const page = await browser.open(row, contender, rowCase.settings);
      entrants.push({ rowCase, id, page, ...(await createSampler(page, row.budget)) });
    }
  }
  for (let round = 0; round < rounds; round++) {
    for (const { takeTurn } of rotate(entrants, round)) await takeTurn();
  }
  await Promise.all(entrants.map(({ page }) => page.close()));

  return row.cases.map((rowCase) =>
    Object.fromEntries(
      entrants
        .filter((entrant) => entrant.rowCase === rowCase)
        .map(({ id, samples }) => [
          id,
          summarize(samples.map((time) => time / (rowCase.divisor ?? 1))),
        ]),
    ),
  );
}
