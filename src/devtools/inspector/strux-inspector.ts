import { html, LitElement, type CSSResultGroup, type PropertyDeclarations } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { checkLitVersion } from '../../lit/needs-lit-3.js';
import { filterGraph, type NameFilter } from '../wiring/graph.js';
import { renderResizer, renderTabs, type Tab } from './controls.js';
import { GraphView } from './graph-view.js';
import { renderProblems, renderRules, renderState } from './list-views.js';
import { Monitor } from './monitor.js';
import { styles } from './styles.js';
import { renderTimeline } from './timeline-view.js';

checkLitVersion('strux/devtools');

/**
 * The inspector's panel, which records while connected and publishes nothing. `mountInspector` defines
 * and adds one for you. Use this class only to give the panel a tag of your own.
 *
 * @example
 * customElements.define('my-inspector', StruxInspector);
 * document.body.insertAdjacentHTML('beforeend', '<my-inspector open></my-inspector>');
 */
export class StruxInspector extends LitElement {
  static override properties: PropertyDeclarations = { open: { type: Boolean, reflect: true } };
  static override styles: CSSResultGroup = styles;

  /** Whether the panel is expanded. The `open` attribute reflects this property. */
  declare open: boolean;

  readonly #monitor = new Monitor(this);
  readonly #graphView = new GraphView((name) => this.#setFilter(name === this.#filter ? '' : name));
  #filter = '';
  #tab: Tab = 'Timeline';
  #height = 46;

  constructor() {
    super();
    this.open = false;
  }

  protected override render(): unknown {
    const { open } = this;
    const { problems } = this.#monitor.view;
    const warnings = problems.filter(({ severity }) => severity === 'warning');
    const count = warnings.length
      ? html`<span class="count">${warnings.length}<span class="unseen"> to fix</span></span>`
      : '';
    const notes = problems.length ? html`<span class="chip">${problems.length} info</span>` : '';
    return html`<section aria-label="Strux inspector" @keydown=${this.#onKeyDown}>
      ${open ? renderResizer(this.#height, this.#resize) : ''}
      <div class="bar">
        <button class="toggle" aria-expanded=${open} @click=${() => (this.open = !open)}>
          Strux inspector ${open ? '' : count}
        </button>
        ${open ? this.#renderFilter() : ''}
      </div>
      ${open ? this.#renderPanes(new Set(warnings.map(({ name }) => name)), count || notes) : ''}
    </section>`;
  }

  #renderFilter(): unknown {
    return html`<input
      type="search"
      aria-label="Filter by name"
      placeholder="Filter by name"
      spellcheck="false"
      .value=${this.#filter}
      @input=${({ target }: Event) => this.#setFilter((target as HTMLInputElement).value)}
    />`;
  }

  #renderPanes(withProblems: ReadonlySet<string>, problemCount: unknown): unknown {
    const { graph, waiting } = this.#monitor.view;
    // A whole name matches only that name. Any other text matches the names that contain the text.
    const isName = graph.nodes.some(({ name }) => name === this.#filter);
    const part = this.#filter.trim().toLowerCase();
    const matches: NameFilter = (name) =>
      isName ? name === this.#filter : name.toLowerCase().includes(part);
    const marks = {
      selected: this.#filter,
      withProblems,
      activity: this.#monitor.activity,
      waiting,
    };
    // Keyed, so that a tab does not inherit the scroll position of the one before.
    const view = html`<div id="view" role="tabpanel" tabindex="0" aria-labelledby=${this.#tab}>
      ${this.#renderTab(matches)}
    </div>`;
    return html`${this.#graphView.render(filterGraph(graph, matches), marks)}
    ${renderTabs(this.#tab, problemCount, this.#select)} ${keyed(this.#tab, view)}`;
  }

  #renderTab(matches: NameFilter): unknown {
    const { history, state, view } = this.#monitor;
    switch (this.#tab) {
      case 'Timeline':
        return renderTimeline(history, matches, () => this.requestUpdate());
      case 'State':
        return renderState(state, view.wiring, matches);
      case 'Rules':
        return renderRules(view.wiring, view.waiting, matches);
      case 'Problems':
        return renderProblems(view.problems);
    }
  }

  #setFilter(text: string): void {
    this.#filter = text;
    this.requestUpdate();
  }

  readonly #select = (tab: Tab): void => {
    this.#tab = tab;
    this.requestUpdate();
  };

  readonly #resize = (height: number): void => {
    this.#height = height;
    this.style.setProperty('--strux-height', `${height}vh`);
    this.requestUpdate();
  };

  readonly #onKeyDown = (event: KeyboardEvent): void => {
    // Typing in the filter must not set off the page's own shortcuts.
    event.stopPropagation();
    if (event.key !== 'Escape') return;
    event.preventDefault();
    if (this.#filter) return this.#setFilter('');
    this.open = false;
    this.renderRoot.querySelector<HTMLElement>('.toggle')!.focus();
  };
}
