import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/entries.mjs';
import { compile } from '../support/compile.js';
import { blocksOf, pages } from '../support/docs.js';

// The guide's files import each other, and have a test of their own.
const examples = Object.keys(pages)
  .filter((path) => path !== 'docs/guide.md')
  .flatMap((path) =>
    blocksOf(path, /^[jt]sx?$/).map(({ language, code }, index) => [
      `${path.replace(/\W/g, '-')}-${index + 1}.${language.replace('j', 't')}`,
      // Vitest is in the integration suite, which runs that recipe as it is.
      code.replace("from 'vitest'", "from 'node:test'"),
    ]),
  );

test('every example compiles against the built package', () => {
  // A map is global, so an example that declares one is a program of its own.
  const mapped = examples.filter(([, code]) => /interface Strux(State|Event)Map/.test(code));
  const open = examples.filter((example) => !mapped.includes(example));
  assert.ok(open.length > 10 && mapped.length > 0);
  for (const program of [open, ...mapped.map((example) => [example])]) {
    assert.equal(compile(Object.fromEntries(program), { types: ['node'] }), '');
  }
});

test('the import map in the docs is the one that the package tests load', () => {
  const [{ code }] = blocksOf('docs/micro-frontends.md', /json/);
  const tested = readFileSync(join(root, 'test/integration/fixtures/import-map.json'), 'utf8');
  assert.deepEqual(JSON.parse(code), JSON.parse(tested));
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
