import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/entries.mjs';

/** The text of each page of the manual, by its path from the root. */
export const pages = Object.fromEntries(
  ['.', 'docs', 'docs/maintaining', 'demo']
    .flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.md'))
    .map((path) => [path, readFileSync(join(root, path), 'utf8')]),
);

function blocksIn(text, pattern) {
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .map(([, language, code]) => ({ language, code }))
    .filter(({ language }) => pattern.test(language));
}

/** A page's fenced blocks whose language matches `pattern`. */
export function blocksOf(path, pattern) {
  return blocksIn(pages[path], pattern);
}

/** The same, for one section of a page. */
export function blocksUnder(path, heading, pattern) {
  const section = pages[path].split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  return blocksIn(section, pattern);
}

/**
 * The guide's files after each of its steps, as `{ 'main.ts': text }`. A block's first line names
 * the file that it is, or that it adds to.
 */
export function guideSteps() {
  let files = {};
  return pages['docs/guide.md'].split(/^## /m).flatMap((section) => {
    for (const { code } of blocksIn(section, /^(tsx?|html|jsonc)$/)) {
      const [, adds, name] = /^(?:\/\/|<!--) (Add to )?(\S+)/.exec(code);
      files = { ...files, [name]: adds ? files[name] + code : code };
    }
    return /^\d/.test(section) ? { title: section.split('\n')[0], files } : [];
  });
}
