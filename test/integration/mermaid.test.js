/** Has Mermaid itself parse and draw what `toMermaid` writes. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { launchChrome } from '../../scripts/chrome.mjs';
import { describeWiring, toMermaid } from '../../dist/src/devtools/index.js';
import { emit, publish, wire } from '../../dist/src/core/index.js';
import { reset } from '../../dist/src/testing/index.js';

const browser = await launchChrome();
after(() => browser.close());
const page = await browser.newPage();
await page.addScriptTag({
  path: fileURLToPath(new URL('node_modules/mermaid/dist/mermaid.min.js', import.meta.url)),
});

/** What a reader sees of a diagram: its labels, line by line, and the nodes that are dashed. */
function draw(text) {
  return page.evaluate(async (text) => {
    document.body.innerHTML = (await mermaid.render('diagram', text)).svg;
    const all = (selector) => [...document.querySelectorAll(selector)];
    const linesOf = (label) => {
      for (const lineBreak of label.querySelectorAll('br')) lineBreak.replaceWith('\0');
      return label.textContent.split('\0');
    };
    return {
      nodes: all('.node .nodeLabel').flatMap(linesOf),
      edges: all('span.edgeLabel').map(linesOf),
      dashed: all('.node')
        .filter((node) => getComputedStyle(node.firstChild).strokeDasharray !== 'none')
        .map((node) => node.textContent),
      markup: all('.nodeLabel *, span.edgeLabel *')
        .map(({ localName }) => localName)
        .filter((name) => name !== 'p'),
    };
  }, text);
}

const sorted = (texts) => texts.toSorted((first, second) => (first < second ? -1 : 1));

/** Uses each text as an observer's name and as a key, and expects to read exactly it back. */
async function assertShownAsText(texts) {
  reset({ rules: true });
  for (const text of texts) wire({ [text]: { Source: { [text]: true } } });
  const { nodes, edges, markup } = await draw(toMermaid());
  assert.deepEqual(sorted(nodes), sorted([...texts, 'Source']));
  assert.deepEqual(sorted(edges.flat()), sorted(texts));
  assert.deepEqual(markup, []);
}

test('Mermaid refuses a broken diagram, so that these tests can fail', async () => {
  await assert.rejects(draw('flowchart LR\n  n0["a"b"]]'), /Parse error/);
});

test('an empty wiring is a valid diagram', async () => {
  reset({ rules: true });
  assert.deepEqual((await draw(toMermaid())).nodes, []);
});

test('a wiring is drawn with its keys, loops, and linked and absent names', async () => {
  reset({ rules: true });
  publish('Cart', { count: 1 });
  wire({
    Badge: { Cart: { count: true, total: ['always', () => true] } },
    Cart: { Cart: { count: () => true }, Payment: { status: true } },
  });
  const wiring = describeWiring();
  wiring.sources.find(({ name }) => name === 'Payment').link = 'received';
  assert.deepEqual(await draw(toMermaid(wiring)), {
    nodes: ['Badge', 'Cart', 'Payment'],
    edges: [['count', 'total (always, if)'], ['count (if)'], ['status']],
    dashed: ['Badge'],
    markup: [],
  });
});

test('events, answers and into are drawn, with a target as text', async () => {
  reset({ rules: true });
  emit('Shop', 'viewed');
  wire({
    Badge: { Shop: { items: { into: '<b>"n"</b>|', map: String } } },
    Cart: { Shop: { add: { answer: true } } },
    Log: { Shop: { viewed: true } },
  });
  const { edges, markup } = await draw(toMermaid());
  assert.deepEqual(edges, [['items → <b>"n"</b>| (map)'], ['add (answers)'], ['viewed (event)']]);
  assert.deepEqual(markup, []);
});

for (const [kind, texts] of Object.entries({
  keywords: ['end', 'graph', 'subgraph', 'class', 'click n0', 'direction TB', 'default', 'n0', 'o'],
  "Object's own words": ['__proto__', 'constructor', 'toString'],
  syntax: ['a"b', "a'b", 'a]b', '[[a]]', 'a|b', 'a-->b', 'a;b', 'a:::b', 'a@{ b }', '%% a', '---'],
  directives: ['%%{init: {"theme": "dark"}}%%', 'style a fill:#f00;', 'accTitle: a'],
  HTML: ['<b>a</b>', '<img src=x onerror=alert(1)>', 'a<br>b', '&amp;', '#35;', '&#35;'],
  Markdown: ['`a`', '**a**', '_a_', 'a_b_c', '- a', '1. a', '# a', '[a](b)', 'www.a.example'],
  'icons and maths': ['fa:fa-car', 'fab:fa-x a', '$$a^2$$'],
  'white space': ['a\nb', 'a\\nb', 'a\tb', ' a', 'a ', 'a  b', 'a\u00a0b', 'a\u2028b'],
  'other scripts': ['Größe', '购物车', 'سلة', '🛒', 'e\u0301', 'checkout/Cart'],
})) {
  test(`${kind} in names and keys are drawn as they are`, () => assertShownAsText(texts));
}

test("Mermaid's own markers are kept apart by an invisible joiner", async () => {
  reset({ rules: true });
  publish('ﬂ°°35¶ß', {});
  assert.deepEqual((await draw(toMermaid())).nodes, ['ﬂ\u2060°°35¶\u2060ß']);
});

test('random names and keys are drawn as they are', async () => {
  const names = fc.uniqueArray(fc.string({ minLength: 1 }), { minLength: 25, maxLength: 25 });
  await fc.assert(fc.asyncProperty(names, assertShownAsText), {
    seed: 5,
    numRuns: 4,
    endOnFailure: true,
  });
});
