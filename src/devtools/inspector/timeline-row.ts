/** One change, clear, event or request in the timeline. */
import { html, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { getOwn } from '../../core/util/objects.js';
import { groupBy } from '../collections.js';
import type { TracedChange } from '../trace/recorded-change.js';
import type { Outcome, RuleOutcome } from '../trace/outcomes.js';
import { changedKeys, preview } from '../values.js';
import { keyLabel, targetLabel } from '../wiring/labels.js';
import type { NestedEntry } from './history.js';
import { chip, disclosure, renderTable, renderValue, showName } from './value-view.js';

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

const STATUSES: Record<NonNullable<TracedChange['status']>, [text: string, tone: string]> = {
  waiting: ['waiting', 'waiting'],
  taken: ['taken, no reply yet', 'waiting'],
  answered: ['answered', 'answered'],
  failed: ['failed', 'failed'],
  dropped: ['dropped by reset', ''],
};

const ORIGINS = { storage: 'from storage', tab: 'from another tab' };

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

function renderPayload(key: string, payload: unknown): TemplateResult {
  return html`<span class="difference">
    <span class="key">${showName(key)}:</span> <span class="new">${preview(payload)}</span>
  </span>`;
}

function renderStatus({ status, error, fromLink }: TracedChange): unknown {
  if (!status) return '';
  const [text, tone] =
    fromLink && status === 'dropped' ? ['left to another end', ''] : STATUSES[status];
  // An abort rejects with any reason at all, and a `DOMException` has a number as its code.
  const { code } = Object(error) as { code?: unknown };
  const reason = typeof code === 'string' ? showName(code) : 'aborted';
  const why = status === 'failed' && code !== 'failed' ? `: ${reason}` : '';
  return chip(html`<b>${text}${why}</b>`, `progress ${tone}`);
}

function outcomeLabel({ outcome, method }: RuleOutcome): string {
  return method && outcome === 'no-handler' ? 'no such method' : OUTCOMES[outcome];
}

/** The observer, with the key that was set, or the method that was called or is missing. */
function recipientOf(rule: RuleOutcome): string {
  const { observer, outcome, method } = rule;
  const namesTarget = outcome === 'delivered' || (method && outcome !== 'unchanged');
  const target = namesTarget && targetLabel(rule, showName);
  return target ? `${showName(observer)}.${target}` : showName(observer);
}

function renderChips({ outcomes, stopped, id }: TracedChange): unknown {
  // Only a `clear` of a name without a slice has a negative id.
  if (id < 0) return chip('had no state');
  if (stopped) return chip('stopped by the loop guard', 'threw');
  if (!outcomes.length) return chip('no rule');
  // Mention an observer's unchanged keys only if they explain why the observer heard nothing.
  const concerned = new Set(
    outcomes.filter(({ outcome }) => outcome !== 'unchanged').map(({ observer }) => observer),
  );
  const shown = Object.keys(OUTCOMES)
    .flatMap((kind) => outcomes.filter(({ outcome }) => outcome === kind))
    .filter(({ outcome, observer }) => outcome !== 'unchanged' || !concerned.has(observer));
  return Array.from(groupBy(shown, outcomeLabel), ([text, group]) => {
    const { outcome } = group[0]!;
    const names = [...new Set(group.map(recipientOf))];
    const named = names.slice(0, MAX_NAMED).join(', ') + more(names.length);
    // The row may show other keys that did change.
    return chip(html`<b>${outcome === 'unchanged' ? `${text} for` : text}</b> ${named}`, outcome);
  });
}

function renderOutcome(rule: RuleOutcome): TemplateResult {
  const { observer, outcome, instances, error, answers } = rule;
  return html`<tr>
    <td>${showName(observer)}${instances > 1 ? ` ×${instances}` : ''}</td>
    <td class="key">${keyLabel(rule, showName)}${answers ? ' (answers)' : ''}</td>
    <td>${chip(outcomeLabel(rule), outcome)} ${outcome === 'threw' ? preview(error) : ''}</td>
  </tr>`;
}

function renderValues({ state, previous, key, payload, status, error }: TracedChange): unknown[] {
  if (key === undefined) return [renderValue('old', previous), renderValue('new', state)];
  const reason = error instanceof Error ? error.message : error;
  return [renderValue('payload', payload), status === 'failed' ? renderValue('error', reason) : ''];
}

function renderDetails(change: TracedChange): unknown {
  const rows = change.outcomes.map(renderOutcome);
  return [
    rows.length ? renderTable(['Observer', 'Key', 'Outcome'], rows) : '',
    renderValues(change),
  ];
}

export function renderRow({ entry: { change, time }, depth }: NestedEntry): TemplateResult {
  const { source, cause, catchUp, kind, key, payload, via } = change;
  const keys = changedKeys(change.state, change.previous);
  // Indentation shows the cause, unless that is filtered out, dropped, or too many levels up.
  const causeClass = !depth || depth > MAX_INDENT ? 'muted' : 'unseen';
  const differences = key === undefined ? renderKeys(change, keys) : renderPayload(key, payload);
  const summary = html`<span class="heading">
      <b class="source">${showName(source)}</b>
      ${kind ? html`<span class="kind">${kind}</span>` : ''}
      ${via ? html`<span class="via">${ORIGINS[via]}</span>` : ''}
      ${catchUp ? html`<span class="muted">catch-up</span>` : ''}
      ${cause ? html`<span class=${causeClass}>caused by ${showName(cause.source)}</span>` : ''}
      ${keys.length || kind ? '' : html`<span class="muted">no key changed</span>`}
      <span class="chips">${renderStatus(change)}${renderChips(change)}</span>
      <time class="muted">${clock(time)}</time>
    </span>
    <span class="differences">${differences}</span>`;
  const indent = Math.min(depth, MAX_INDENT);
  // A page's Content Security Policy may forbid the `style` attribute, but allows this property.
  const setIndent = (row?: Element): void =>
    (row as HTMLElement)?.style.setProperty('margin-left', `${indent * 16}px`);
  return html`<li class="change" data-depth=${indent} ${ref(setIndent)}>
    ${disclosure(summary, () => renderDetails(change))}
  </li>`;
}
