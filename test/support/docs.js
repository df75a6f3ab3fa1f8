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

/** A block's first line names the file that the block is, or that it adds to. */
function withFiles(files, text) {
  const result = { ...files };
  for (const { code } of blocksIn(text, /^(tsx?|html|jsonc)$/)) {
    const [, adds, name] = /^(?:\/\/|<!--) (Add to )?(\S+)/.exec(code);
    result[name] = adds ? result[name] + code : code;
  }
  return result;
}

/** The files of a page whose blocks make one project, as `{ 'main.ts': text }`. */
export function filesOf(path) {
  return withFiles({}, pages[path]);
}

/** The guide's files after each of its steps. */
export function guideSteps() {
  let files = {};
  return pages['docs/guide.md'].split(/^## /m).flatMap((section) => {
    files = withFiles(files, section);
    return /^\d/.test(section) ? { title: section.split('\n')[0], files } : [];
  });
}

/**
 * Counts a page's prose and examples. Prose is everything outside code fences, so headings, tables
 * and inline code count, and a link counts without its address. A word is a run of characters
 * without white space or `|` that has a letter or a digit. An example is a fenced block of source
 * code or configuration, so commands, output, diffs and diagrams count as neither.
 */
export function measure(text) {
  const prose = text.replace(/^```.*?^```$/gms, '').replace(/\]\([^)]*\)/g, ']');
  return {
    words: prose.split(/[\s|]+/).filter((word) => /[\p{L}\d]/u.test(word)).length,
    examples: blocksIn(text, /^([jt]sx?|vue|svelte|html|jsonc?)$/).length,
  };
}
