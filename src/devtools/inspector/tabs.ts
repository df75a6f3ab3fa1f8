import { html, type TemplateResult } from 'lit';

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
      ArrowLeft: at + TABS.length - 1,
      ArrowRight: at + 1,
      Home: 0,
      End: TABS.length - 1,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const index = target % TABS.length;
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
