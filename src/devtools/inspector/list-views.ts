/** The tabs that list what is on the page right now. */
import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Slices } from '../../core/protocol/index.js';
import type { Finding } from '../diagnose/findings.js';
import { shorten } from '../values.js';
import { savingLabel } from '../wiring/saving.js';
import type { WaitingRequests } from '../wiring/sources.js';
import type { Wiring, WiringRule, WiringSaving } from '../wiring/wiring.js';
import type { NameFilter } from './filter.js';
import { disclosure, renderEntries, showKey, showName } from './value-view.js';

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

function renderSaving(saving: WiringSaving): TemplateResult {
  const label = shorten(savingLabel(saving, showName), MAX_MESSAGE);
  return html` <span class="chip saving ${saving.isSaving ? '' : 'failed'}">${label}</span>`;
}

export function renderState(state: Slices, wiring: Wiring, matches: NameFilter): TemplateResult {
  const sources = wiring.sources.filter(
    ({ name, saved }) => (saved || Object.hasOwn(state, name)) && matches(name),
  );
  return renderList(sources, 'No state to show. A source appears once it has published.', (shown) =>
    repeat(
      shown,
      ({ name }) => name,
      ({ name, link, saved }) =>
        guard([state[name], link, saved], () => {
          const slice = Object.hasOwn(state, name) ? state[name] : undefined;
          const body = (): TemplateResult =>
            slice ? renderEntries(slice) : html`<p class="leaf muted">No state now.</p>`;
          const summary = html`<b>${showName(name)}</b>
            ${link ? html`<span class="chip link">linked, ${link}</span>` : ''}${saved?.map(renderSaving)}`;
          return html`<div class="slice">${disclosure(summary, body, true)}</div>`;
        }),
    ),
  );
}

function conditionOf(rule: WiringRule): string {
  const { mode, hasValidator, catchUp, kind, hasMap, answers } = rule;
  const notes = [
    answers ? 'answers' : (kind ?? mode),
    hasValidator && 'validator',
    catchUp && 'catchUp',
    hasMap && 'map',
  ];
  return notes.filter(Boolean).join(', ');
}

function renderRule(rule: WiringRule, waiting: WaitingRequests): TemplateResult {
  const { observer, source, key, into, answers } = rule;
  const count = answers && waiting.get(source)?.get(key);
  return html`<tr>
    <td>${showName(observer)}</td>
    <td>${showName(source)}</td>
    <td class="key">${showKey(key, into)}</td>
    <td>
      ${conditionOf(rule)} ${count ? html`<span class="chip waiting">${count} waiting</span>` : ''}
    </td>
  </tr>`;
}

export function renderRules(
  { rules }: Wiring,
  waiting: WaitingRequests,
  matches: NameFilter,
): TemplateResult {
  return renderList(
    rules.filter(({ source, observer }) => matches(source) || matches(observer)),
    'No rules to show.',
    (shown) =>
      html`<table class="rules">
        <tr>
          <th>Observer</th>
          <th>Source</th>
          <th>Key</th>
          <th>When</th>
        </tr>
        ${shown.map((rule) => renderRule(rule, waiting))}
      </table>`,
  );
}

/** The filter does not apply: a problem is often about a misspelling of the name being looked for. */
export function renderProblems(problems: readonly Finding[]): TemplateResult {
  return renderList(
    problems,
    'No problems found.',
    (shown) =>
      html`<ul>
        ${shown.map(
          ({ code, message, severity }) =>
            html`<li class="problem">
              <span class="chip ${severity}">${severity}: ${code}</span>
              ${shorten(message, MAX_MESSAGE)}
            </li>`,
        )}
      </ul>`,
  );
}
