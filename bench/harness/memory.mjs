/** Measures the JavaScript heap after garbage collection: what an observer holds, and what leaks. */
import { plain } from '../rows/plain.mjs';

const OBSERVERS = 10_000;
const REPEATS = 100_000;

/** One byte for each repeat. The smallest leak, a pointer for each, takes four. */
const FLAT_BYTES = REPEATS;

const control = { label: 'The leaking control', module: 'plain/leaking-control.js' };

const repeated = [
  {
    label: '100,000 publishes',
    workload: 'publish.js',
    settings: { sources: 50, observers: 1000 },
    operations: REPEATS,
  },
  {
    label: '100,000 joins and leaves',
    workload: 'join-leave.js',
    settings: { observers: 100 },
    operations: REPEATS / 100,
  },
];

/** A root of the store for each change would take over 100 MB. */
const TOOL_BYTES = 20_000_000;
const BURST = 2000;

const bursts = [
  { label: 'A `trace` that keeps every change', settings: { tool: 'trace' } },
  { label: 'The inspector, before it has drawn', settings: { tool: 'inspector' } },
  { label: '`record`', settings: { tool: 'record' } },
  { label: '`connectReduxDevTools`', settings: { tool: 'redux' } },
];

async function heapSize(session) {
  // What one collection finalizes, only the next can free.
  await session.send('HeapProfiler.collectGarbage');
  await session.send('HeapProfiler.collectGarbage');
  return (await session.send('Runtime.getHeapUsage')).usedSize;
}

async function heapGrowth(browser, contender, { workload, settings, operations }, warmUp) {
  const page = await browser.open({ name: 'memory', workload }, contender, settings);
  const session = await page.inspect();
  // Compiled code is on the heap too, so it has to be there before the first reading.
  await page.run(warmUp);
  const before = await heapSize(session);
  await page.run(operations);
  const after = await heapSize(session);
  await page.close();
  return after - before;
}

async function heldInBurst(browser, settings) {
  const row = { name: 'memory', workload: 'burst.js' };
  const page = await browser.open(row, { label: 'Strux' }, settings);
  const bytes = await page.run(1);
  await page.close();
  return bytes;
}

async function measureTools(browser) {
  if ((await heldInBurst(browser, { tool: 'control', size: BURST })) < TOOL_BYTES) {
    throw new Error('The heap readings missed a deliberate leak in a burst.');
  }
  const held = [];
  for (const { label, settings } of bursts) {
    const bytes = await heldInBurst(browser, { ...settings, size: BURST });
    held.push({ label, bytes, isWithin: bytes < TOOL_BYTES });
  }
  return { size: BURST, limit: TOOL_BYTES, held };
}

export async function measureMemory(browser, ids) {
  const perObserver = [];
  const crowd = { workload: 'crowd.js', settings: {}, operations: OBSERVERS };
  for (const [id, contender] of Object.entries(plain)) {
    if (!ids.includes(id)) continue;
    const bytes = (await heapGrowth(browser, contender, crowd, 1)) / OBSERVERS;
    perObserver.push({ label: contender.label, bytes });
  }

  const growths = [];
  for (const work of repeated) {
    const bytes = await heapGrowth(browser, plain.strux, work, work.operations / 5);
    const controlBytes = await heapGrowth(browser, control, work, work.operations / 5);
    if (controlBytes < FLAT_BYTES) {
      throw new Error(`The heap readings missed a deliberate leak in ${work.label}.`);
    }
    growths.push({ label: work.label, bytes, controlBytes, isFlat: bytes < FLAT_BYTES });
  }
  const tools = await measureTools(browser);
  return { observers: OBSERVERS, perObserver, limit: FLAT_BYTES, growths, tools };
}
