// The part of the scene that all the plots show, and the gestures that move it.
import { find } from './dom.js';
import { type Extent, placeInFrame } from './field-view.js';

const MOST_FACTOR = 64;
/** A press of a button or a key zooms by this factor, or pans by this share of the view. */
const [STEP, PAN] = [2, 0.2];
const WHEEL_PIXELS_TO_DOUBLE = 150;
const ARROWS: Partial<Record<string, number[]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Zoom {
  private factor = 1;
  /** As shares of the whole scene, from its left and its top. */
  private centre = [0.5, 0.5];

  /** `focus` gives the place on which the buttons first close in, and `onSettle` is called after each gesture. */
  constructor(
    private readonly focus: () => readonly number[],
    private readonly onMove: () => void,
    private readonly onSettle: () => void,
  ) {
    const actions = { in: () => this.step(STEP), out: () => this.step(1 / STEP), fit: () => this.step(0) };
    for (const [name, action] of Object.entries(actions)) find(`#zoom-${name}`).addEventListener('click', action);
    for (const canvas of document.querySelectorAll('canvas')) this.listen(canvas);
  }

  get extent(): Extent {
    return this.centre.map((middle) => [middle - 0.5 / this.factor, middle + 0.5 / this.factor]);
  }

  /** For a link; empty for the whole scene. */
  get text(): string {
    return this.factor > 1 ? [this.factor, ...this.centre].join() : '';
  }

  set text(text: string) {
    const [factor, ...centre] = text.split(',').map(Number);
    const valid = centre.length === 2 && [factor, ...centre].every(Number.isFinite);
    this.moveTo(valid ? factor : 1, valid ? centre : this.centre);
  }

  private moveTo(factor: number, centre: readonly number[]): void {
    const short = (value: number): number => Number(value.toFixed(6));
    this.factor = short(Math.min(MOST_FACTOR, Math.max(1, factor)));
    const half = 0.5 / this.factor;
    this.centre = centre.map((middle) => short(Math.min(1 - half, Math.max(half, middle))));
    document.body.classList.toggle('zoomed', this.factor > 1);
    this.onMove();
  }

  private step(ratio: number): void {
    this.moveTo(this.factor * ratio, this.factor > 1 ? this.centre : this.focus());
    this.onSettle();
  }

  /** Zooms so that what lay at the place `from` in the frame comes to lie at `to`. */
  private carry(from: readonly number[], to: readonly number[], ratio: number): void {
    const factor = Math.min(MOST_FACTOR, Math.max(1, this.factor * ratio));
    this.moveTo(
      factor,
      this.centre.map((middle, axis) => middle + (from[axis] - 0.5) / this.factor - (to[axis] - 0.5) / factor),
    );
  }

  private listen(canvas: HTMLCanvasElement): void {
    const pointers = new Map<number, PointerEvent>();
    const zoomAt = (event: MouseEvent, ratio: number): void => {
      event.preventDefault();
      this.carry(placeInFrame(canvas, event), placeInFrame(canvas, event), ratio);
      this.onSettle();
    };
    /** Midway between the fingers, and how far they are apart. */
    const grip = (): { place: number[]; span: number } => {
      const [a, b = a] = pointers.values();
      const middle = { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2 };
      return {
        place: placeInFrame(canvas, middle),
        span: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1,
      };
    };
    canvas.addEventListener('dblclick', (event) => zoomAt(event, event.shiftKey ? 1 / STEP : STEP));
    // A plain wheel scrolls the page. A pinch on a touchpad comes as a wheel with Ctrl.
    canvas.addEventListener(
      'wheel',
      (event) => (event.ctrlKey || event.metaKey) && zoomAt(event, 2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE)),
      { passive: false },
    );
    canvas.addEventListener('pointerdown', (event) => {
      pointers.set(event.pointerId, event);
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener('pointermove', (event) => {
      if (!pointers.has(event.pointerId)) return;
      const before = grip();
      pointers.set(event.pointerId, event);
      const after = grip();
      this.carry(before.place, after.place, after.span / before.span);
    });
    canvas.addEventListener('lostpointercapture', ({ pointerId }) => (pointers.delete(pointerId), this.onSettle()));
    canvas.addEventListener('keydown', (event) => {
      const arrow = this.factor > 1 ? ARROWS[event.key] : undefined;
      if (event.ctrlKey || event.metaKey || !(arrow || '+=-'.includes(event.key))) return;
      event.preventDefault();
      if (!arrow) return this.step(event.key === '-' ? 1 / STEP : STEP);
      this.carry(
        arrow.map((sign) => sign * PAN),
        [0, 0],
        1,
      );
      this.onSettle();
    });
  }
}
