import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { promisify } from 'node:util';
import { root } from '../../scripts/entries.mjs';

const HOW_TO_GET_ONE = /apt-get install chromium\), or set CHROME_PATH/;

const scratch = mkdtempSync(join(tmpdir(), 'strux-chrome-'));
after(() => rmSync(scratch, { recursive: true }));

/** Runs Node as on a machine that has no browser, apart from what `env` points to. */
async function node(args, env) {
  const bare = { HOME: scratch, PATH: join(scratch, 'empty'), CACHE_DIR: join(scratch, 'cache') };
  const options = { cwd: root, env: { ...bare, ...env } };
  const { stdout } = await promisify(execFile)(process.execPath, args, options);
  return stdout.trim();
}

function evaluate(code, env) {
  const imports = `import { findChrome, launchChrome } from './scripts/chrome.mjs';`;
  return node(['--input-type=module', '--eval', imports + code], env);
}

function find(env, setUp = '') {
  return evaluate(`${setUp}; console.log((await findChrome()).path);`, env);
}

function failsWith(promise, ...patterns) {
  return assert.rejects(promise, ({ stderr }) => {
    for (const pattern of patterns) assert.match(stderr, pattern);
    return true;
  });
}

// Other systems have no packaged Chromium, and keep their Chrome where `PATH` cannot hide it.
const skip = process.platform !== 'linux' || process.arch !== 'x64';

describe('finding Chrome', { skip }, () => {
  const PATH = join(scratch, 'bin');
  const [broken, installed, chosen] = Object.entries({
    'google-chrome': 'echo libnss3.so is missing >&2; exit 127',
    chromium: 'exit 0',
    chosen: 'exit 0',
  }).map(([name, script]) => {
    mkdirSync(PATH, { recursive: true });
    writeFileSync(join(PATH, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return join(PATH, name);
  });

  it('prefers CHROME_PATH to an installed one', async () => {
    assert.equal(await find({ PATH, CHROME_PATH: chosen }), chosen);
  });

  it('takes the first one on PATH that starts', async () => {
    assert.equal(await find({ PATH }), installed);
  });

  it('says what is wrong with CHROME_PATH, and takes no other in its place', async () => {
    for (const [CHROME_PATH, fault] of [
      [join(PATH, 'missing'), /missing, which does not exist/],
      [broken, /google-chrome, which does not start \(libnss3\.so is missing\)/],
      [PATH, /bin, which does not start \(EACCES\)/],
    ]) {
      await failsWith(find({ PATH, CHROME_PATH }), fault, HOW_TO_GET_ONE);
    }
  });

  it('says how to get one where the packaged Chromium cannot run', async () => {
    const onArm = `Object.defineProperty(process, 'arch', { value: 'arm64' })`;
    await failsWith(find({}, onArm), /No Chrome that runs/, HOW_TO_GET_ONE, /Linux x64 only/);
  });

  it('says how to get one where the packaged Chromium cannot be unpacked', async () => {
    await failsWith(find({ CACHE_DIR: join(chosen, 'cache') }), HOW_TO_GET_ONE, /ENOTDIR/);
  });
});

describe('with no Chrome installed, the packaged Chromium', { skip }, () => {
  it('draws text under Playwright for processes that unpack it at the same time', async () => {
    const measureText = `
      const browser = await launchChrome();
      const page = await browser.newPage();
      await page.setContent('<span>Strux</span>');
      console.log((await page.locator('span').boundingBox()).width);
      await browser.close();`;
    const widths = await Promise.all([evaluate(measureText), evaluate(measureText)]);
    for (const width of widths) assert.ok(Number(width) > 0, `The text is ${width} wide.`);
    assert.match(readdirSync(join(scratch, 'cache')).join(), /^chromium-[\d.]+$/);
  });

  it('runs a test under Web Test Runner', async () => {
    const runner = join(root, 'node_modules/.bin/web-test-runner');
    const config = join(root, 'test/node/fixtures/one-test/runner.config.mjs');
    const output = await node([runner, '--config', config]);
    assert.match(output, /1 passed, 0 failed/);
  });
});

describe('the launchers of other browsers', () => {
  for (const [browser, debianPackage] of [
    ['firefox', /apt-get install firefox-esr/],
    ['webkit', /apt-get install webkit2gtk-driver xvfb/],
  ]) {
    it(`say how to get ${browser}`, async () => {
      await failsWith(
        node(['web-test-runner.config.mjs'], { STRUX_BROWSER: browser }),
        debianPackage,
      );
    });
  }
});
