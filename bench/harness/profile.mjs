/** Samples a contender's page in a row, to show where its time goes. A worker's thread is not sampled. */
import { warmUp } from './sampler.mjs';

const RUNS = 50;
const MOST_MILLISECONDS = 5000;
const INTERVAL_MICROSECONDS = 200;

/** esbuild heads each module of an unminified bundle with its path. */
function modulesByLine(script) {
  let module = '';
  return script
    .split('\n')
    .map((line) => (module = /^\/\/ (\S+\.[cm]?js)$/.exec(line)?.[1] ?? module));
}

/** The call tree, without idling and without the check that workloads/render.js does off the clock. */
function timedNodes(nodes) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const visit = (node) =>
    ['(idle)', 'checkUntimed'].includes(node.callFrame.functionName)
      ? []
      : [node, ...(node.children ?? []).flatMap((id) => visit(byId.get(id)))];
  return visit(nodes[0]);
}

/** Sums the samples by function. What the compiler has inlined may count towards its caller. */
function selfTimes({ nodes }, script) {
  const modules = modulesByLine(script);
  const functions = new Map();
  let total = 0;
  for (const { callFrame, hitCount = 0 } of timedNodes(nodes)) {
    const { functionName, url, lineNumber, columnNumber } = callFrame;
    const id = [functionName, url, lineNumber, columnNumber].join();
    if (!functions.has(id)) {
      const module = url.endsWith('page.js') ? modules[lineNumber] : '';
      const line = module && `:${lineNumber - modules.indexOf(module)}`;
      functions.set(id, { name: functionName || '(anonymous)', place: module + line, hits: 0 });
    }
    functions.get(id).hits += hitCount;
    total += hitCount;
  }
  return [...functions.values()]
    .map(({ name, place, hits }) => ({ name, place, share: hits / total }))
    .sort((a, b) => b.share - a.share);
}

async function profileCase(browser, row, contender, { label, settings, divisor = 1 }) {
  const page = await browser.open(row, contender, settings, { minify: false });
  const { operations } = await warmUp(page);
  const session = await page.inspect();
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', { interval: INTERVAL_MICROSECONDS });
  await session.send('Profiler.start');
  let elapsed = 0;
  let runs = 0;
  for (; runs < RUNS && elapsed < MOST_MILLISECONDS; runs++) elapsed += await page.run(operations);
  const { profile } = await session.send('Profiler.stop');
  await page.close();
  return {
    label: `${contender.label}. ${label}`,
    mean: elapsed / runs / operations / divisor,
    functions: selfTimes(profile, page.script),
  };
}

export async function profileRow(browser, row) {
  const profiles = [];
  for (const contender of Object.values(row.contenders)) {
    for (const rowCase of row.cases)
      profiles.push(await profileCase(browser, row, contender, rowCase));
  }
  return profiles;
}
