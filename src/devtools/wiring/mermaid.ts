import { checkName, checkObject, reject } from '../../core/util/checks.js';
import { carriesNoState, hasAnswer, isAbsent, toGraph } from './graph.js';
import { ruleLabel } from './labels.js';
import { describeWiring, type Wiring } from './wiring.js';

const NAME_FIELDS = {
  sources: ['name'],
  observers: ['name'],
  rules: ['observer', 'source', 'key'],
};

const OPTIONAL_RULE_FIELDS = ['kind', 'into', 'method'];

/**
 * Within quotes Mermaid still reads Markdown, HTML, icons, maths, directives and `direction LR`.
 * So only letters, digits and a few joiners between them stay, and the rest become entity codes.
 */
const NEEDS_CODE =
  /[^\p{L}\p{N} /_-]|(?<![\p{L}\p{N}])[ /_-]|[ /_-](?![\p{L}\p{N}])|(?<=direction) /gu;

/** Mermaid marks entity codes with these pairs, and replaces them even in its finished drawing. */
const WITHIN_MARKER = /(?<=ﬂ)(?=°)|(?<=¶)(?=ß)/g;
const WORD_JOINER = '\u2060';

function escape(text: string): string {
  return text
    .replace(WITHIN_MARKER, WORD_JOINER)
    .replace(NEEDS_CODE, (character) => `#${character.codePointAt(0)};`);
}

function checkWiring(wiring: unknown): void {
  for (const [list, fields] of Object.entries(NAME_FIELDS)) {
    const subject = `toMermaid's wiring.${list}`;
    const items = checkObject("toMermaid's wiring", wiring)[list];
    if (!Array.isArray(items)) reject(subject, 'an array, as describeWiring() gives', items);
    for (const [index, item] of items.entries()) {
      const entry = checkObject(`${subject}[${index}]`, item);
      const optional = list === 'rules' ? OPTIONAL_RULE_FIELDS : [];
      const given = optional.filter((field) => entry[field] !== undefined);
      for (const field of [...fields, ...given])
        checkName(`${subject}[${index}].${field}`, entry[field]);
    }
  }
}

/**
 * Draws a wiring as a Mermaid flowchart: an arrow from each source to each of its observers,
 * labelled with the keys and where they go. A name that has not loaded is dashed, and a linked one has double sides.
 * An arrow to an answerer is thick, and any other that carries only events and requests is dotted.
 *
 * @param wiring Defaults to `describeWiring()`.
 * @throws {TypeError} If `wiring` does not have that shape.
 * @example
 * console.log(toMermaid());
 */
export function toMermaid(wiring: Wiring = describeWiring()): string {
  checkWiring(wiring);
  const { nodes, edges } = toGraph(wiring);
  const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
  const lines = ['flowchart LR'];

  for (const { name, source } of nodes) {
    const label = `["${escape(name)}"]`;
    lines.push(ids.get(name)! + (source?.link ? `[${label}]` : label));
  }
  for (const edge of edges) {
    const { source, observer, rules } = edge;
    const labels = new Set(rules.map((rule) => ruleLabel(rule, escape)));
    const arrow = hasAnswer(edge) ? '==>' : carriesNoState(edge) ? '-.->' : '-->';
    lines.push(`${ids.get(source)} ${arrow}|"${[...labels].join('<br>')}"| ${ids.get(observer)}`);
  }
  const absent = nodes.filter(isAbsent).map(({ name }) => ids.get(name));
  if (absent.length) {
    lines.push('classDef absent stroke-dasharray: 4 4', `class ${absent.join()} absent`);
  }
  return `${lines.join('\n  ')}\n`;
}
