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
