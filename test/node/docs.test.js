import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { browserFiles, builtFileOf, entries, frameworks, root } from '../../scripts/entries.mjs';
import { compile } from '../support/compile.js';
import { blocksOf, measure, pages } from '../support/docs.js';

const read = (path) => readFileSync(join(root, path), 'utf8');

const USERS_PAGES = Object.keys(pages).filter((path) => /^(README|docs\/[^/]*)\.md$/.test(path));

/** The files of these pages import each other, and have tests of their own. */
const PROJECTS = ['docs/guide.md', 'docs/contracts.md'];

/** Its examples use the bindings' private interface. bindings-docs.test.js runs them. */
const SKETCHES = 'docs/maintaining/bindings.md';

const examples = Object.keys(pages)
  .filter((path) => !PROJECTS.includes(path) && path !== SKETCHES)
  .flatMap((path) =>
    blocksOf(path, /^[jt]sx?$/).map(({ language, code }, index) => [
      `${path.replace(/\W/g, '-')}-${index + 1}.${language.replace('j', 't')}`,
      // Vitest is in the integration suite, which runs that recipe as it is.
      code.replace("from 'vitest'", "from 'node:test'"),
    ]),
  );

test('every example compiles against the built package', () => {
  // A map is global, so an example that declares one is a program of its own.
  const mapped = examples.filter(([, code]) => code.includes('declare global'));
  const open = examples.filter((example) => !mapped.includes(example));
  assert.ok(open.length > 10 && mapped.length > 0);
  for (const program of [open, ...mapped.map((example) => [example])]) {
    const options = { types: ['node'], packages: ['esbuild'] };
    assert.equal(compile(Object.fromEntries(program), options), '');
  }
});

test('prose counts with its tables, and without its code or addresses', () => {
  const page =
    '# One\n\n[Two](a b) `three`\n\n|four|five|\n|-|-|\n\n```ts\nx\n```\n\n```sh\ny\n```\n';
  assert.deepEqual(measure(page), { words: 5, examples: 1 });
});

test("the users' pages have at most 14,000 words, and an example for every 140", (context) => {
  const { words, examples } = measure(USERS_PAGES.map((path) => pages[path]).join('\n'));
  const figures = `${words} words and ${examples} examples on ${USERS_PAGES.length} pages`;
  context.diagnostic(figures);
  assert.ok(words <= 14_000 && words <= examples * 140, figures);
});

const [prebuilt, unbundled] = blocksOf('docs/one-engine.md', /json/).map(({ code }) =>
  JSON.parse(code),
);

test('the import map in the docs is the one that the package tests load', () => {
  assert.deepEqual(unbundled, JSON.parse(read('test/integration/fixtures/import-map.json')));
});

test('both import maps lead to every entry, and name every framework', () => {
  for (const entry of Object.keys(entries)) {
    assert.equal(prebuilt.imports[entry], `/node_modules/strux/${browserFiles[entry]}`);
    assert.equal(unbundled.imports[entry], `/node_modules/strux/${builtFileOf(entry)}`);
  }
  for (const name of frameworks) assert.ok(prebuilt.imports[name] && unbundled.imports[name], name);
});

test("the bundlers' settings are those that the integration suite builds with", () => {
  const tested = read('test/integration/one-engine.test.js').replaceAll('vite.', '');
  const page = pages['docs/one-engine.md'];
  const conditions = page.match(/condition\w+: \[.*\]/g);
  assert.equal(conditions.length, 3);
  for (const setting of conditions) assert.ok(tested.includes(setting), setting);

  const shared = page.match(/[\w/-]+(?='?: \{ singleton: true \})/g);
  const [, list] = /SHARED = Object.fromEntries\(\s*\[(.*?)\]/s.exec(tested);
  assert.deepEqual(shared, list.match(/[\w/-]+/g));
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (path) =>
    [...pages[path].matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = Object.entries(pages).flatMap(([path, text]) =>
    [...text.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(path), file) : path;
        return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${path}: ${link}`),
  );
  assert.deepEqual(broken, []);
});
