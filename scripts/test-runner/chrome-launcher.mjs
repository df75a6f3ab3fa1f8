import { chromeLauncher } from '@web/test-runner-chrome';
import { chromeFlags, findChrome } from '../chrome.mjs';

export async function createLauncher() {
  const { path, isShell } = await findChrome();
  return chromeLauncher({
    launchOptions: { executablePath: path, headless: isShell ? 'shell' : true, args: chromeFlags },
  });
}
