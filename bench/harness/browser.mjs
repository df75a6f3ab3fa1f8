/** Opens each contender in a Chromium process of its own, so that none shares a heap or JIT feedback. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from './bundle.mjs';

/** A contender that loses a message would otherwise be awaited for ever. */
const PATIENCE_SECONDS = 60;

const PAGE = '<!doctype html><title>Benchmark</title><script type="module" src="page.js"></script>';

/** These raise the resolution of `performance.now()` from 100 µs to 5 µs. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

async function serve(files) {
  const server = createServer(({ url }, response) => {
    const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
    const headers = { ...ISOLATION, 'Content-Type': `${type}; charset=utf-8` };
    response.writeHead(files.has(url) ? 200 : 404, headers).end(files.get(url));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** Returns a function that waits for work on the page, and fails at any error that the page has had. */
function watchForFailure(page, label) {
  const failed = new Promise((_, reject) => page.on('pageerror', reject));
  failed.catch(() => {});
  return async (work) => {
    let timer;
    const overdue = new Promise((_, reject) => {
      const message = `No answer within ${PATIENCE_SECONDS} s.`;
      timer = setTimeout(() => reject(new Error(message)), PATIENCE_SECONDS * 1000);
    });
    try {
      return await Promise.race([failed, overdue, work]);
    } catch (error) {
      throw new Error(`${label}: ${error.message.split('\n')[0]}`, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  };
}

export async function openBrowser() {
  // Without the flag, `performance.memory` is rounded and seldom updated.
  const chrome = await launchChrome(['--enable-precise-memory-info']);
  const files = new Map();
  const server = await serve(files);

  async function publishFiles({ workload, worker }, contender, minify) {
    const build = `${contender.release ?? 'current'}/${minify ? 'minified' : 'readable'}`;
    const folder = `/${build}/${workload}/${contender.module ?? 'alone'}`;
    if (!files.has(`${folder}/`)) {
      files.set(`${folder}/page.js`, await bundle(workload, contender, { minify }));
      if (worker) {
        files.set(
          `${folder}/worker.js`,
          await bundle(worker, contender, { minify, isWorker: true }),
        );
      }
      files.set(`${folder}/`, PAGE);
    }
    return folder;
  }

  /** Its `run(operations)` checks the deliveries and resolves to the milliseconds taken. */
  async function open(row, contender, settings, { minify = true } = {}) {
    const folder = await publishFiles(row, contender, minify);
    // Each page made this way has a browser context, and so a process, of its own.
    const page = await chrome.newPage();
    const guarded = watchForFailure(page, `${contender.label} in ${row.name}`);
    await guarded(page.goto(`http://127.0.0.1:${server.address().port}${folder}/`));
    await guarded(
      page.evaluate(async (given) => {
        if (!self.crossOriginIsolated) throw new Error('The page has no precise timer.');
        self.run = await self.prepare(given);
      }, settings),
    );
    return {
      script: files.get(`${folder}/page.js`),
      run: (operations) => guarded(page.evaluate((count) => self.run(count), operations)),
      inspect: () => page.context().newCDPSession(page),
      close: () => page.close(),
    };
  }

  async function close() {
    await chrome.close();
    server.close();
  }

  return { version: chrome.version(), open, close };
}
