import { html } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import type { NameFilter } from '../wiring/graph.js';
import { HISTORY_LIMIT, nest, type Entry, type History } from './history.js';
import { renderRow } from './timeline-row.js';

function countOf({ entries, total }: History): string {
  const hasMessages = entries.some(({ change }) => change.key !== undefined);
  if (total === 1) return hasMessages ? '1 message' : '1 change';
  return `${total.toLocaleString('en')} ${hasMessages ? 'changes and messages' : 'changes'}`;
}

export function renderTimeline(history: History, matches: NameFilter, redraw: () => void): unknown {
  const { entries, isPaused } = history;
  const isMatch = ({ change }: Entry): boolean =>
    matches(change.source) || change.outcomes.some(({ observer }) => matches(observer));
  const rows = nest(entries.filter(isMatch));
  const togglePause = (): void => (history.togglePause(), redraw());
  const clear = (): void => (history.clear(), redraw());
  const empty = entries.length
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
