import { html, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import type { Graph } from '../wiring/graph.js';
import { draw, type Drawing } from './drawing.js';
import { renderScene, type Marks } from './scene.js';
import { Viewport, ZOOM_STEP } from './viewport.js';

/** The index of the node to keep in view: the selected one, or else the first with an edge. */
function focusOf({ nodes, edges }: Graph, selected: string): number {
  const wanted = nodes.some(({ name }) => name === selected) ? selected : edges[0]?.observer;
  return Math.max(
    0,
    nodes.findIndex(({ name }) => name === wanted),
  );
}

/** The pane that shows the graph. */
export class GraphView {
  readonly #viewport = new Viewport(() => this.#place());
  readonly #onSelect: (name: string) => void;
  #drawing: Drawing | undefined;
  #selected = '';
  #scene: Element | undefined;
  #resizes: ResizeObserver | undefined;

  constructor(onSelect: (name: string) => void) {
    this.#onSelect = onSelect;
  }

  render(graph: Graph, marks: Marks): TemplateResult {
    const viewport = this.#viewport;
    if (marks.selected !== this.#selected) viewport.release();
    this.#selected = marks.selected;
    this.#drawing = draw(graph, this.#drawing);
    const { boxes, lines } = this.#drawing;
    viewport.show(this.#drawing, boxes[focusOf(graph, marks.selected)]);
    this.#place();

    const empty = marks.selected ? 'No name matches the filter.' : 'No sources or rules yet.';
    return html`<div class="graph">
      <svg
        role="img"
        tabindex="0"
        aria-label="Graph of the wiring, which the Rules tab lists as text. Arrow keys pan, plus and minus zoom, and 0 shows all."
        @keydown=${viewport.onKeyDown}
        @wheel=${this.#onWheel}
        @pointerdown=${viewport.onPointerDown}
        @pointermove=${viewport.onPointerMove}
        @click=${this.#onClick}
      >
        <marker
          id="arrow"
          viewBox="0 0 8 8"
          refX="7.5"
          refY="4"
          markerWidth="8"
          markerHeight="8"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0,0 L8,4 L0,8 Z" />
        </marker>
        <marker
          id="double-arrow"
          viewBox="0 0 15 8"
          refX="14.5"
          refY="4"
          markerWidth="15"
          markerHeight="8"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0,0 L8,4 L0,8 Z M7,0 L15,4 L7,8 Z" />
        </marker>
        <g class="scene" ${ref(this.#onScene)}>${renderScene(graph, this.#drawing, marks)}</g>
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

  readonly #onWheel = { handleEvent: this.#viewport.onWheel, passive: false };

  readonly #onClick = ({ target }: Event): void => {
    const name = (target as Element).closest('.node')?.getAttribute('data-name');
    if (name && !this.#viewport.wasDragged) this.#onSelect(name);
  };

  readonly #onScene = (scene: Element | undefined): void => {
    this.#resizes?.disconnect();
    this.#scene = scene;
    if (!scene) return;
    this.#resizes = new ResizeObserver(([entry]) => {
      this.#viewport.resize(entry!.contentRect);
      this.#place();
    });
    this.#resizes.observe(scene.closest('.graph')!);
  };

  /** Pans and zooms by setting one attribute, which needs no render. */
  #place(): void {
    const { x, y, scale } = this.#viewport;
    this.#scene?.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
  }
}
