/** The tabs that list what is on the page right now. */
import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Slice, Slices } from '../../core/protocol/index.js';
import { getOwn } from '../../core/util/objects.js';
import type { Finding } from '../diagnose/findings.js';
import { shorten } from '../values.js';
import type { NameFilter } from '../wiring/graph.js';
import { keyLabel, savingLabel } from '../wiring/labels.js';
import type { WaitingRequests } from '../wiring/sources.js';
import type { Wiring, WiringRule, WiringSource } from '../wiring/wiring.js';
import { chip, disclosure, renderEntries, renderTable, showName } from './value-view.js';

const MAX_ROWS = 500;
const MAX_MESSAGE = 600;

function renderList<Item>(
  items: readonly Item[],
  empty: string,
  render: (shown: Item[]) => unknown,
): TemplateResult {
  if (!items.length) return html`<p class="empty">${empty}</p>`;
  const omitted = items.length - MAX_ROWS;
  return html`${render(items.slice(0, MAX_ROWS))}
  ${omitted > 0 ? html`<p class="empty">${omitted} more. Filter by name to see them.</p>` : ''}`;
}

function renderSlice(source: WiringSource, slice: Slice | undefined): TemplateResult {
  const { name, link, saved = [], contract } = source;
  const tag = (text: string, classes = ''): unknown => [
    ' ',
    chip(shorten(text, MAX_MESSAGE), classes),
  ];
  const summary = [
    html`<b>${showName(name)}</b>`,
    link ? tag(`linked, ${link}`, 'link') : '',
    saved.map((each) =>
      tag(savingLabel(each, showName), each.isSaving ? 'saving' : 'saving failed'),
    ),
    contract?.keys.length ? tag(`contract: ${contract.keys.map(showName).join(', ')}`) : '',
  ];
  const body = (): unknown =>
    slice ? renderEntries(slice) : html`<p class="leaf muted">No state now.</p>`;
  return html`<div class="slice">${disclosure(summary, body, true)}</div>`;
}

export function renderState(state: Slices, wiring: Wiring, matches: NameFilter): TemplateResult {
  const sources = wiring.sources.filter(
    ({ name, saved, contract }) =>
      (saved || contract?.keys.length || Object.hasOwn(state, name)) && matches(name),
  );
  const render = (source: WiringSource): unknown => {
    const slice = getOwn(state, source.name);
    const { link, saved, contract } = source;
    return guard([slice, link, saved, contract], () => renderSlice(source, slice));
  };
  const empty = 'No state to show. A source appears here when it first publishes.';
  return renderList(sources, empty, (shown) => repeat(shown, ({ name }) => name, render));
}

function conditionOf(rule: WiringRule): string {
  const { mode, hasValidator, catchUp, kind, hasMap, answers } = rule;
  const notes = [
    answers ? 'answers' : (kind ?? mode),
    hasValidator && 'validator',
    // Only state is caught up on, whatever the declaration says.
    catchUp && !kind && 'catchUp',
    hasMap && 'map',
  ];
  return notes.filter(Boolean).join(', ');
}

function renderRule(rule: WiringRule, waiting: WaitingRequests): TemplateResult {
  const { observer, source, key, answers } = rule;
  const count = answers && waiting.get(source)?.get(key);
  return html`<tr>
    <td>${showName(observer)}</td>
    <td>${showName(source)}</td>
    <td class="key">${keyLabel(rule, showName)}</td>
    <td>${conditionOf(rule)} ${count ? chip(`${count} waiting`, 'waiting') : ''}</td>
  </tr>`;
}

export function renderRules(
  { rules }: Wiring,
  waiting: WaitingRequests,
  matches: NameFilter,
): TemplateResult {
  const matching = rules.filter(({ source, observer }) => matches(source) || matches(observer));
  return renderList(matching, 'No rules to show.', (shown) => {
    const rows = shown.map((rule) => renderRule(rule, waiting));
    return renderTable(['Observer', 'Source', 'Key', 'When'], rows, 'rules');
  });
}

function renderProblem({ code, message, severity }: Finding): TemplateResult {
  const label = chip(`${severity}: ${code}`, severity);
  return html`<li class="problem">${label} ${shorten(message, MAX_MESSAGE)}</li>`;
}

/** The filter does not apply: a problem is often about a misspelling of the name being looked for. */
export function renderProblems(problems: readonly Finding[]): TemplateResult {
  return renderList(
    problems,
    'No problems found.',
    (shown) =>
      html`<ul>
        ${shown.map(renderProblem)}
      </ul>`,
  );
}
