import { chromeLauncher, puppeteerCore } from '@web/test-runner-chrome';
import { findOnPath } from '../find-on-path.mjs';

/** Keeps Firefox's own services off the network. The tests' server has a numeric address. */
const OFFLINE_PREFERENCES = {
  'network.dns.disabled': true,
  'network.dns.native_https_query': false,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'toolkit.telemetry.enabled': false,
};

export function createLauncher() {
  const executablePath = process.env.FIREFOX_PATH || findOnPath('firefox', 'firefox-esr')[0];
  if (!executablePath) {
    throw new Error(
      'No Firefox was found. Install it (on Debian: apt-get install firefox-esr), ' +
        'or set FIREFOX_PATH to its executable.',
    );
  }
  return chromeLauncher({
    puppeteer: puppeteerCore,
    launchOptions: { browser: 'firefox', executablePath, extraPrefsFirefox: OFFLINE_PREFERENCES },
  });
}
