/** The panel's own widgets: the edge that resizes the panel, and the tabs. */
import { html, type TemplateResult } from 'lit';

/** Heights are percentages of the window's. */
const MIN_HEIGHT = 20;
const MAX_HEIGHT = 95;
const KEY_STEPS: Record<string, number> = { ArrowUp: 5, ArrowDown: -5 };

/** The panel's top edge, which a pointer drags and the arrow keys move. */
export function renderResizer(height: number, onResize: (height: number) => void): TemplateResult {
  const resize = (wanted: number): void =>
    onResize(Math.min(MAX_HEIGHT, Math.max(MIN_HEIGHT, wanted)));

  function onPointerDown(event: PointerEvent): void {
    event.preventDefault();
    (event.target as Element).setPointerCapture(event.pointerId);
  }

  function onPointerMove({ target, pointerId, clientY }: PointerEvent): void {
    if ((target as Element).hasPointerCapture(pointerId))
      resize(100 - (100 * clientY) / innerHeight);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    resize(height + step);
  }

  return html`<div
    role="separator"
    tabindex="0"
    aria-label="Height of the inspector"
    aria-valuemin=${MIN_HEIGHT}
    aria-valuemax=${MAX_HEIGHT}
    aria-valuenow=${Math.round(height)}
    @pointerdown=${onPointerDown}
    @pointermove=${onPointerMove}
    @keydown=${onKeyDown}
  ></div>`;
}

const TABS = ['Timeline', 'State', 'Rules', 'Problems'] as const;

export type Tab = (typeof TABS)[number];

/** One tab stop, within which the arrow keys, Home and End select. */
export function renderTabs(
  selected: Tab,
  problemCount: unknown,
  onSelect: (tab: Tab) => void,
): TemplateResult {
  function onKeyDown(event: KeyboardEvent): void {
    const at = TABS.indexOf(selected);
    const targets: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const index = (target + TABS.length) % TABS.length;
    onSelect(TABS[index]!);
    ((event.currentTarget as Element).children[index] as HTMLElement).focus();
  }

  return html`<div role="tablist" aria-label="Views" @keydown=${onKeyDown}>
    ${TABS.map(
      (tab) =>
        html`<button
          role="tab"
          id=${tab}
          aria-controls="view"
          aria-selected=${tab === selected}
          tabindex=${tab === selected ? 0 : -1}
          @click=${() => onSelect(tab)}
        >
          ${tab} ${tab === 'Problems' ? problemCount : ''}
        </button>`,
    )}
  </div>`;
}
