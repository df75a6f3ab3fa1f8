import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/entries.mjs';

/** The text of each page of the manual, by its path from the root. */
export const pages = Object.fromEntries(
  ['.', 'docs', 'demo']
    .flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.md'))
    .map((path) => [path, readFileSync(join(root, path), 'utf8')]),
);

/** A page's fenced blocks whose language matches `pattern`. */
export function blocksOf(path, pattern) {
  return [...pages[path].matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .map(([, language, code]) => ({ language, code }))
    .filter(({ language }) => pattern.test(language));
}
