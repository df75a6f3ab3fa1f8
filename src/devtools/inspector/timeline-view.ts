import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { getOwn } from '../../core/own.js';
import type { Outcome, RuleOutcome } from '../outcomes.js';
import type { TracedChange } from '../trace.js';
import { changedKeys, preview } from '../values.js';
import { disclosure } from './disclosure.js';
import type { NameFilter } from './filter.js';
import { HISTORY_LIMIT, nest, type History, type NestedEntry } from './history.js';
import { renderValue, showName } from './value-view.js';

/** How many keys, and how many observers for each outcome, a closed row names. */
const MAX_NAMED = 3;
const MAX_INDENT = 4;

/** In the order in which a row shows them. */
const OUTCOMES: Record<Outcome, string> = {
  threw: 'threw',
  delivered: 'delivered',
  refused: 'refused by validator',
  'no-handler': 'no componentTakesState',
  'no-observer': 'no live observer',
  unchanged: 'unchanged',
};

function more(count: number): string {
  return count > MAX_NAMED ? ` +${count - MAX_NAMED} more` : '';
}

function clock(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

function renderKeys({ state, previous }: TracedChange, keys: readonly string[]): unknown {
  const lines = keys.slice(0, MAX_NAMED).map(
    (key) =>
      html`<span class="difference">
        <span class="key">${showName(key)}:</span>
        <span class="old">${preview(getOwn(previous, key))}</span> →
        <span class="new">${preview(getOwn(state, key))}</span>
      </span>`,
  );
  return html`${lines}<span class="muted">${more(keys.length)}</span>`;
}

function renderChips({ outcomes, stopped }: TracedChange): unknown {
  if (stopped) return html`<span class="chip threw">stopped by the loop guard</span>`;
  if (!outcomes.length) return html`<span class="chip">no rule</span>`;
  // An observer's unchanged keys are only worth a mention if they are why it heard nothing.
  const concerned = new Set(
    outcomes.filter(({ outcome }) => outcome !== 'unchanged').map(({ observer }) => observer),
  );
  return Object.entries(OUTCOMES).map(([kind, text]) => {
    const observers = outcomes
      .filter(({ outcome }) => outcome === kind)
      .map(({ observer }) => observer)
      .filter((observer) => kind !== 'unchanged' || !concerned.has(observer));
    const names = [...new Set(observers)];
    if (!names.length) return '';
    const named = names.slice(0, MAX_NAMED).map(showName).join(', ') + more(names.length);
    return html`<span class="chip ${kind}"><b>${text}</b> ${named}</span>`;
  });
}

function renderOutcome({ observer, key, outcome, instances, error }: RuleOutcome): TemplateResult {
  return html`<tr>
    <td>${showName(observer)}${instances > 1 ? ` ×${instances}` : ''}</td>
    <td class="key">${showName(key)}</td>
    <td>
      <span class="chip ${outcome}">${OUTCOMES[outcome]}</span>
      ${outcome === 'threw' ? preview(error) : ''}
    </td>
  </tr>`;
}

function renderDetails({ state, previous, outcomes }: TracedChange): TemplateResult {
  const table = html`<table>
    <tr>
      <th>Observer</th>
      <th>Key</th>
      <th>Outcome</th>
    </tr>
    ${outcomes.map(renderOutcome)}
  </table>`;
  return html`${outcomes.length ? table : ''} ${renderValue('old', previous)}
  ${renderValue('new', state)}`;
}

function renderRow({ entry: { change, time }, depth }: NestedEntry): TemplateResult {
  const { source, cause, catchUp } = change;
  const keys = changedKeys(change.state, change.previous);
  // Indentation shows the cause, unless that is filtered out, dropped, or too many levels up.
  const namesCause = cause && (!depth || depth > MAX_INDENT);
  const summary = html`<span class="heading">
      <b class="source">${showName(source)}</b>
      ${catchUp ? html`<span class="muted">catch-up</span>` : ''}
      ${
        cause
          ? html`<span class=${namesCause ? 'muted' : 'unseen'}>
              caused by ${showName(cause.source)}
            </span>`
          : ''
      }
      ${keys.length ? '' : html`<span class="muted">no key changed</span>`}
      <span class="chips">${renderChips(change)}</span>
      <time class="muted">${clock(time)}</time>
    </span>
    <span class="differences">${renderKeys(change, keys)}</span>`;
  return html`<li class="change" data-depth=${Math.min(depth, MAX_INDENT)}>
    ${disclosure(summary, () => renderDetails(change))}
  </li>`;
}

export function renderTimeline(
  history: History,
  matches: NameFilter,
  apply: (edit: () => void) => void,
): TemplateResult {
  const { entries, total, isPaused } = history;
  const rows = nest(
    entries.filter(
      ({ change }) =>
        matches(change.source) || change.outcomes.some(({ observer }) => matches(observer)),
    ),
  );
  const togglePause = (): void => apply(() => (history.isPaused = !history.isPaused));
  const clear = (): void => apply(() => history.clear());
  const count = `${total.toLocaleString('en')} ${total === 1 ? 'change' : 'changes'}`;
  const empty = total
    ? 'No change matches the filter.'
    : 'Use the page, and its changes show here.';

  return html`<div class="toolbar">
      <button @click=${togglePause}>${isPaused ? 'Resume' : 'Pause'}</button>
      <button @click=${clear}>Clear</button>
      <span class="muted">
        ${isPaused ? 'Paused after ' : ''}${count}. The last ${HISTORY_LIMIT} are kept.
      </span>
    </div>
    ${rows.length ? '' : html`<p class="empty">${empty}</p>`}
    <ol>
      ${repeat(
        rows,
        ({ entry }) => entry,
        (row) => guard([row.depth, row.entry.change.outcomes], () => renderRow(row)),
      )}
    </ol>`;
}
