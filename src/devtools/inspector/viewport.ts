/** Pans and zooms a drawing, by pointer, wheel and keyboard. */
import type { Point } from '@dagrejs/dagre';
import type { Size } from './layout.js';

const MARGIN = 16;
const MIN_SCALE = 0.02;
const MAX_SCALE = 3;
/** Until the user zooms, the viewport shows a part of a large drawing rather than unreadable text. */
const READABLE_SCALE = 0.65;
const KEY_STEP = 60;
/** A pointer that moves less than this many pixels is clicking. */
const DRAG_DISTANCE = 4;

export const ZOOM_STEP = 1.25;

type View = Point & { scale: number };

/**
 * The offset along one axis. Content that fits is centred. Otherwise `focus` is centred, as far as
 * the content's edges allow.
 */
function offset(frame: number, content: number, focus: number): number {
  if (content <= frame) return (frame - content) / 2;
  return Math.min(MARGIN, Math.max(frame - content - MARGIN, frame / 2 - focus));
}

export class Viewport {
  /** Whether the latest press of a pointer became a drag. */
  wasDragged = false;
  #view = { x: 0, y: 0, scale: 1 };
  #scene: Element | undefined;
  #resizes: ResizeObserver | undefined;
  #frame: Size = { width: 0, height: 0 };
  #content: Size = { width: 0, height: 0 };
  #focus: Point = { x: 0, y: 0 };
  #isMovedByUser = false;
  #pointer: Point | undefined;

  /** Takes the SVG group that holds the drawing, or `undefined` when that group is removed. */
  readonly attach = (scene: Element | undefined): void => {
    this.#resizes?.disconnect();
    this.#scene = scene;
    if (!scene) return;
    this.#resizes = new ResizeObserver(([entry]) => {
      this.#frame = entry!.contentRect;
      this.show(this.#content, this.#focus);
    });
    this.#resizes.observe(scene.closest('.graph')!);
  };

  /** Until the user takes over, all of the drawing stays in view, or else the part at `focus`. */
  show(content: Size, focus: Point = { x: 0, y: 0 }): void {
    this.#content = content;
    this.#focus = focus;
    this.#setView(this.#isMovedByUser ? this.#view : this.#fit(READABLE_SCALE));
  }

  /** Forgets where the user has moved to. */
  release(): void {
    this.#isMovedByUser = false;
  }

  showAll(): void {
    this.#setView(this.#fit(MIN_SCALE));
    this.#isMovedByUser = this.#view.scale < READABLE_SCALE;
  }

  zoom(factor: number, x = this.#frame.width / 2, y = this.#frame.height / 2): void {
    const view = this.#view;
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, view.scale * factor));
    const growth = scale / view.scale - 1;
    this.#pan((view.x - x) * growth, (view.y - y) * growth, scale);
  }

  readonly onKeyDown = (event: KeyboardEvent): void => {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.#pan(KEY_STEP, 0),
      ArrowRight: () => this.#pan(-KEY_STEP, 0),
      ArrowUp: () => this.#pan(0, KEY_STEP),
      ArrowDown: () => this.#pan(0, -KEY_STEP),
      '+': () => this.zoom(ZOOM_STEP),
      '=': () => this.zoom(ZOOM_STEP),
      '-': () => this.zoom(1 / ZOOM_STEP),
      '0': () => this.showAll(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  readonly onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    const pixels = event.deltaMode ? event.deltaY * 16 : event.deltaY;
    this.zoom(Math.exp(-pixels / 500), event.clientX - left, event.clientY - top);
  };

  readonly onPointerDown = ({ clientX, clientY }: PointerEvent): void => {
    this.#pointer = { x: clientX, y: clientY };
    this.wasDragged = false;
  };

  readonly onPointerMove = ({ clientX, clientY, buttons }: PointerEvent): void => {
    if (buttons !== 1) this.#pointer = undefined;
    if (!this.#pointer) return;
    const [x, y] = [clientX - this.#pointer.x, clientY - this.#pointer.y];
    this.wasDragged ||= Math.hypot(x, y) >= DRAG_DISTANCE;
    if (!this.wasDragged) return;
    this.#pointer = { x: clientX, y: clientY };
    this.#pan(x, y);
  };

  #pan(x: number, y: number, scale = this.#view.scale): void {
    this.#isMovedByUser = true;
    this.#setView({ x: this.#view.x + x, y: this.#view.y + y, scale });
  }

  /** Pans and zooms by setting one attribute, which needs no render. */
  #setView(view: View): void {
    this.#view = view;
    this.#scene?.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${view.scale})`);
  }

  #fit(minScale: number): View {
    const [frame, content] = [this.#frame, this.#content];
    const fitOf = (side: keyof Size): number => (frame[side] - 2 * MARGIN) / content[side];
    const scale = Math.max(minScale, Math.min(1.1, fitOf('width'), fitOf('height')));
    const x = offset(frame.width, content.width * scale, this.#focus.x * scale);
    const y = offset(frame.height, content.height * scale, this.#focus.y * scale);
    return { x, y, scale };
  }
}
