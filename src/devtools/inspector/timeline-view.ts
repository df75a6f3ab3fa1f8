import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import type { NameFilter } from './filter.js';
import { HISTORY_LIMIT, nest, type History } from './history.js';
import { renderRow } from './timeline-row.js';

function countOf({ entries, total }: History): string {
  const hasMessages = entries.some(({ change }) => change.key !== undefined);
  if (total === 1) return hasMessages ? '1 message' : '1 change';
  return `${total.toLocaleString('en')} ${hasMessages ? 'changes and messages' : 'changes'}`;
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
  const empty = total
    ? 'No change matches the filter.'
    : 'Use the page, and its changes show here.';

  return html`<div class="toolbar">
      <button @click=${togglePause}>${isPaused ? 'Resume' : 'Pause'}</button>
      <button @click=${clear}>Clear</button>
      <span class="muted">
        ${isPaused ? 'Paused after ' : ''}${countOf(history)}. The last ${HISTORY_LIMIT} are kept.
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
