import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The files on `PATH` that have one of these names, in the order of the names. */
export function findOnPath(...commands) {
  const folders = process.env.PATH?.split(delimiter).filter(Boolean) ?? [];
  return commands
    .flatMap((command) => folders.map((folder) => join(folder, command)))
    .filter((path) => existsSync(path));
}
