/** Projects that have the packed package, and find their tools in this suite's node_modules. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../../scripts/entries.mjs';
import { fixtures } from './apps.js';
import { pack, run, snapshot, tool } from './install.js';

async function unpackInto(folder) {
  const repository = mkdtempSync(join(tmpdir(), 'strux-repository-'));
  try {
    await snapshot(repository);
    const { tarball } = await pack(repository);
    mkdirSync(folder, { recursive: true });
    await run(folder, 'tar', '-xzf', tarball, '--strip-components=1');
  } finally {
    rmSync(repository, { recursive: true });
  }
}

/** Copies a folder of fixtures/ to a project of its own. Returns its path. */
export async function createProject(name) {
  const project = join(root, 'test/integration/scratch', name);
  rmSync(project, { recursive: true, force: true });
  cpSync(join(fixtures, name), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ name, private: true }));
  await unpackInto(join(project, 'node_modules/strux'));
  return project;
}

/** Starts a tool in a project. `output` grows with what it prints, and `closed` gives its status. */
export function startTool(project, name, ...args) {
  const env = {
    ...process.env,
    NO_COLOR: '1',
    NEXT_TELEMETRY_DISABLED: '1',
    // Else Next may ask the registry about its compiler, and rewrite this suite's lockfile.
    NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  };
  const child = spawn(tool(name), args, { cwd: project, env });
  const started = { child, output: '', closed: once(child, 'close').then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (started.output += text));
  }
  return started;
}

export async function runTool(project, name, ...args) {
  const started = startTool(project, name, ...args);
  return { status: await started.closed, output: started.output };
}
