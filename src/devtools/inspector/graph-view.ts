import { html, svg, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import type { Graph } from '../wiring/graph.js';
import { draw, type Drawing } from './drawing.js';
import { renderScene, type Marks } from './scene.js';
import { Viewport, ZOOM_STEP } from './viewport.js';

function renderArrowhead(id: string, width: number, path: string): unknown {
  return svg`<marker id=${id} refX=${width - 0.5} refY="4" markerWidth=${width} markerHeight="8"
    markerUnits="userSpaceOnUse" orient="auto"><path d=${path} /></marker>`;
}

const ARROWHEADS = [
  renderArrowhead('arrow', 8, 'M0,0 L8,4 L0,8 Z'),
  renderArrowhead('double-arrow', 15, 'M0,0 L8,4 L0,8 Z M7,0 L15,4 L7,8 Z'),
];

/** The pane that shows the graph. */
export class GraphView {
  readonly #viewport = new Viewport();
  readonly #onSelect: (name: string) => void;
  #drawing: Drawing | undefined;
  #selected = '';

  constructor(onSelect: (name: string) => void) {
    this.#onSelect = onSelect;
  }

  render(graph: Graph, marks: Marks): TemplateResult {
    const viewport = this.#viewport;
    if (marks.selected !== this.#selected) viewport.release();
    this.#selected = marks.selected;
    this.#drawing = draw(graph, this.#drawing);
    const { boxes, lines } = this.#drawing;
    const boxOf = (wanted?: string) => boxes[graph.nodes.findIndex(({ name }) => name === wanted)];
    viewport.show(
      this.#drawing,
      boxOf(marks.selected) ?? boxOf(graph.edges[0]?.observer) ?? boxes[0],
    );

    const empty = marks.selected ? 'No name matches the filter.' : 'No sources or rules yet.';
    return html`<div class="graph">
      <svg
        role="img"
        tabindex="0"
        aria-label="Graph of the wiring, which the Rules tab lists as text. Arrow keys pan, plus and minus zoom, and 0 shows all."
        @keydown=${viewport.onKeyDown}
        @wheel=${{ handleEvent: viewport.onWheel, passive: false }}
        @pointerdown=${viewport.onPointerDown}
        @pointermove=${viewport.onPointerMove}
        @click=${this.#onClick}
      >
        ${ARROWHEADS}
        <g class="scene" ${ref(viewport.attach)}>${renderScene(graph, this.#drawing, marks)}</g>
      </svg>
      ${graph.nodes.length ? '' : html`<p class="empty">${empty}</p>`}
      ${lines.some(({ label }) => !label) ? html`<p class="hint">Crowded, so in alphabetical order. Pick a name to see its keys.</p>` : ''}
      <div class="zoom">
        <button aria-label="Zoom out" @click=${() => viewport.zoom(1 / ZOOM_STEP)}>−</button>
        <button aria-label="Zoom in" @click=${() => viewport.zoom(ZOOM_STEP)}>+</button>
        <button @click=${() => viewport.showAll()}>Fit</button>
      </div>
    </div>`;
  }

  readonly #onClick = ({ target }: Event): void => {
    const name = (target as Element).closest('.node')?.getAttribute('data-name');
    if (name && !this.#viewport.wasDragged) this.#onSelect(name);
  };
}
