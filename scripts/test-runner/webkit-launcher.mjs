/** Drives WebKitGTK over WebDriver. It has no headless mode, so it gets a virtual display. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { findOnPath } from '../find-on-path.mjs';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function post(url, body) {
  const response = await fetch(url, { method: 'POST', body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKitWebDriver: ${value.error}. ${value.message}`);
  return value;
}

function hasExited(child) {
  return child.exitCode !== null || child.signalCode !== null;
}

export function createLauncher() {
  if (!findOnPath('WebKitWebDriver').length || !findOnPath('Xvfb').length) {
    throw new Error(
      'The WebKit tests need WebKitWebDriver and Xvfb on PATH ' +
        '(on Debian: apt-get install webkit2gtk-driver xvfb).',
    );
  }

  const children = [];
  const activeUrls = new Map();
  /** The promised address of the one WebDriver session. */
  let session;

  async function startDisplay() {
    const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    children.push(xvfb);
    const [number] = await Promise.race([once(xvfb.stdout, 'data'), once(xvfb, 'exit')]);
    if (hasExited(xvfb)) throw new Error('Xvfb exited as it started.');
    return `:${String(number).trim()}`;
  }

  async function startBrowser() {
    const env = { ...process.env, DISPLAY: await startDisplay(), GDK_BACKEND: 'x11' };
    const port = await freePort();
    const driver = spawn('WebKitWebDriver', [`--port=${port}`], { env, stdio: 'ignore' });
    children.push(driver);
    const origin = `http://127.0.0.1:${port}`;
    // The driver prints nothing when it starts to listen.
    while (!(await fetch(`${origin}/status`).catch(() => undefined))) {
      if (hasExited(driver)) throw new Error('WebKitWebDriver exited as it started.');
      await sleep(100);
    }
    const { sessionId } = await post(`${origin}/session`, { capabilities: {} });
    return `${origin}/session/${sessionId}`;
  }

  async function visit(url) {
    await post(`${await (session ??= startBrowser())}/url`, { url });
  }

  return {
    name: 'WebKit',
    type: 'webdriver',
    concurrency: 1,
    isActive: (id) => activeUrls.has(id),
    getBrowserUrl: (id) => activeUrls.get(id),
    async startSession(id, url) {
      activeUrls.set(id, url);
      await visit(url);
    },
    async stopSession(id) {
      await visit('about:blank');
      activeUrls.delete(id);
      return {};
    },
    startDebugSession() {
      throw new Error(
        'WebKit runs on a virtual display. To debug, use `web-test-runner --manual`.',
      );
    },
    async stop() {
      // Deleting the session closes the browser. One that failed to start has been reported.
      await session?.then((url) => fetch(url, { method: 'DELETE' })).catch(() => undefined);
      for (const child of children.reverse()) child.kill();
    },
  };
}
