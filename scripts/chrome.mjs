/** Finds a Chrome for the tests and the benchmark. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath } from './find-on-path.mjs';
import { unpackChromium } from './unpack-chromium.mjs';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'];

const HOW_TO_GET_ONE =
  'Install Chrome or Chromium (on Debian: apt-get install chromium), ' +
  'or set CHROME_PATH to the executable of one.';

export const chromeFlags = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--js-flags=--expose-gc',
  // Chrome refuses to start its sandbox as root.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

function usualPlaces() {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  return [
    ...findOnPath(...COMMANDS),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[PROGRAMFILES, LOCALAPPDATA]
      .filter(Boolean)
      .map((folder) => join(folder, 'Google/Chrome/Application/chrome.exe')),
  ];
}

/** Why the browser at `path` cannot be used, or `undefined` if it can. */
function faultOf(path) {
  if (!existsSync(path)) return 'does not exist';
  // On Windows `--version` opens a window instead of answering.
  if (process.platform === 'win32') return undefined;
  const { status, signal, error, stderr } = spawnSync(path, ['--version'], { encoding: 'utf8' });
  if (status === 0) return undefined;
  return `does not start (${error?.code ?? (stderr.trim() || `it ended with ${signal ?? status}`)})`;
}

/** Tries `CHROME_PATH`, then the usual places, then the Chromium that is among the dev dependencies. */
export async function findChrome() {
  const { CHROME_PATH } = process.env;
  if (CHROME_PATH) {
    const fault = faultOf(CHROME_PATH);
    if (fault) throw new Error(`CHROME_PATH is ${CHROME_PATH}, which ${fault}. ${HOW_TO_GET_ONE}`);
    return { path: CHROME_PATH, isShell: false };
  }
  const installed = usualPlaces().find((path) => !faultOf(path));
  if (installed) return { path: installed, isShell: false };
  try {
    const path = await unpackChromium();
    const fault = faultOf(path);
    if (fault) throw new Error(`${path} ${fault}.`);
    return { path, isShell: true };
  } catch (cause) {
    throw new Error(`No Chrome that runs on this machine was found. ${HOW_TO_GET_ONE}`, { cause });
  }
}

/** Starts that Chrome, headless, under Playwright. */
export async function launchChrome(extraFlags = []) {
  const { path } = await findChrome();
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: path, args: [...chromeFlags, ...extraFlags] });
}
