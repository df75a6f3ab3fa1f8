/** Unpacks the Chromium that is among the dev dependencies, for a machine that has no Chrome. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { root } from './entries.mjs';

const PACKAGE = '@sparticuz/chromium';

/**
 * Only Chromium gets the libraries and fonts that come with it, not all that a test starts. It adds
 * the last two variables itself while another of its threads reads the environment, which now and
 * then crashes it. If they are there already, the environment does not move.
 */
const START_SCRIPT = `#!/bin/sh
here=\${0%/*}
export LD_LIBRARY_PATH="$here/al2023/lib" FONTCONFIG_PATH="$here/fonts"
export DBUS_SESSION_BUS_ADDRESS=disabled: FC_FONTATIONS=1
exec "$here/chromium" "$@"
`;

/** The package's own file looks for its fonts in /tmp. */
const FONT_CONFIG = `<fontconfig>
  <dir prefix="relative">fonts</dir>
  <dir>/usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

async function unpackInto(folder) {
  // The package unpacks into the temporary folder, and adds the NSS and expat that a bare machine
  // lacks only where it believes itself to be on AWS Lambda.
  const env = { ...process.env, TMPDIR: folder, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
  const code = `import('${PACKAGE}').then(({ default: chromium }) => chromium.executablePath())`;
  await promisify(execFile)(process.execPath, ['--eval', code], { cwd: root, env });
  await writeFile(join(folder, 'fonts/fonts.conf'), FONT_CONFIG);
  await writeFile(join(folder, 'start'), START_SCRIPT, { mode: 0o755 });
}

/** Returns the executable, which is kept under `CACHE_DIR`, by default node_modules/.cache. */
export async function unpackChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error(`${PACKAGE} runs on Linux x64 only.`);
  }
  const { devDependencies } = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));
  const cache = resolve(process.env.CACHE_DIR || join(root, 'node_modules/.cache'));
  const folder = join(cache, `chromium-${devDependencies[PACKAGE]}`);
  const executable = join(folder, 'start');
  if (existsSync(executable)) return executable;

  // Test files run side by side. The rename is atomic, so none of them sees half a browser.
  await mkdir(cache, { recursive: true });
  const staging = await mkdtemp(`${folder}-`);
  try {
    await unpackInto(staging);
    await rename(staging, folder);
  } catch (error) {
    if (!existsSync(executable)) throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return executable;
}
