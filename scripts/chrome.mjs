/** Finds a Chrome for the tests and the benchmark. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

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
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env;
  return [
    ...COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[PROGRAMFILES, LOCALAPPDATA]
      .filter(Boolean)
      .map((folder) => join(folder, 'Google/Chrome/Application/chrome.exe')),
  ];
}

function starts(path) {
  // On Windows `--version` opens a window instead of answering.
  return process.platform === 'win32' || spawnSync(path, ['--version']).status === 0;
}

async function unpackChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  // The package unpacks its own NSS and expat, which a bare machine lacks, only under this setting.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const { default: chromium } = await import('@sparticuz/chromium');
  const path = await chromium.executablePath();
  return starts(path) ? path : undefined;
}

/** Tries `CHROME_PATH`, then the usual places, then the Chromium that is among the dev dependencies. */
export async function findChrome() {
  const { CHROME_PATH } = process.env;
  if (CHROME_PATH) {
    if (existsSync(CHROME_PATH)) return { path: CHROME_PATH, isShell: false };
    throw new Error(`CHROME_PATH is ${CHROME_PATH}, which does not exist. ${HOW_TO_GET_ONE}`);
  }
  const installed = usualPlaces().find((path) => existsSync(path) && starts(path));
  if (installed) return { path: installed, isShell: false };
  const unpacked = await unpackChromium();
  if (unpacked) return { path: unpacked, isShell: true };
  throw new Error(`No Chrome that runs on this machine was found. ${HOW_TO_GET_ONE}`);
}

/** Starts that Chrome, headless, under Playwright. */
export async function launchChrome(extraFlags = []) {
  const { path } = await findChrome();
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: path, args: [...chromeFlags, ...extraFlags] });
}
