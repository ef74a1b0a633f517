// The method of images. With the medium mirrored in a plane, a field that is odd across it (free) or even (rigid) stays so.
// Two planes on an axis cut it into cells, each the mirror image of the next. Cell 0 is the interior.
import type { Boundary } from './contracts/boundary.js';

/** The map x -> flip x + shift from cell 0 to another, and the factor that the field takes on. */
export interface AxisImage {
  readonly flip: number;
  readonly shift: number;
  readonly sign: number;
}

const signOf = (plane?: Boundary): number => (plane?.type === 'free' ? -1 : 1);

/** The planes on one axis. */
export class AxisMirror {
  readonly low: number;
  readonly high: number;
  /** The cells that differ from each other: all that there are, or one period of them. */
  readonly cells: readonly number[];
  readonly lower?: Boundary;
  readonly upper?: Boundary;

  constructor(
    boundaries: readonly Boundary[],
    readonly axis: number,
  ) {
    [this.lower, this.upper] = (['min', 'max'] as const).map((side) =>
      boundaries.find((plane) => plane.axis === axis && plane.side === side),
    );
    [this.low, this.high] = [this.lower?.at ?? -Infinity, this.upper?.at ?? Infinity];
    const { lower, upper } = this;
    if (lower && upper) this.cells = lower.type === upper.type ? [0, 1] : [0, 1, -1, 2];
    else this.cells = lower ? [0, -1] : upper ? [0, 1] : [0];
  }

  cellOf(x: number): number {
    const { low, high } = this;
    if (x < low) return -Math.max(1, Math.ceil((low - x) / (high - low)));
    return x > high ? Math.max(1, Math.ceil((x - high) / (high - low))) : 0;
  }

  imageIn(cell: number): AxisImage {
    if (cell === 0) return { flip: 1, shift: 0, sign: 1 };
    const [near, far] = cell < 0 ? [this.lower!, this.upper] : [this.upper!, this.lower];
    const pairs = Math.floor(Math.abs(cell) / 2);
    const [shift, sign] = [far ? 2 * pairs * (near.at - far.at) : 0, (signOf(near) * signOf(far)) ** pairs];
    return cell % 2 === 0
      ? { flip: 1, shift, sign }
      : { flip: -1, shift: 2 * near.at + shift, sign: sign * signOf(near) };
  }

  /** Where `cell` ends and the next begins. It is infinite on an open side. */
  planeAbove(cell: number): number {
    const { low, high } = this;
    if (cell === 0 || cell === -1) return cell === 0 ? high : low;
    return high - low < Infinity ? high + cell * (high - low) : cell * Infinity;
  }

  /** The place in the interior of which `x` is an image. */
  fold(x: number): number {
    if (x >= this.low && x <= this.high) return x;
    const { flip, shift } = this.imageIn(this.cellOf(x));
    return Math.max(this.low, Math.min(this.high, flip * (x - shift)));
  }

  planeAt(x: number): Boundary | undefined {
    return x === this.low ? this.lower : x === this.high ? this.upper : undefined;
  }

  /** The field at `x` over that at `fold(x)`; 0 on a free plane. */
  signAt(x: number): number {
    return this.planeAt(this.fold(x))?.type === 'free' ? 0 : this.imageIn(this.cellOf(x)).sign;
  }
}

/** One for each axis that has a plane. */
export function mirrorsOf(boundaries: readonly Boundary[] = []): AxisMirror[] {
  return [...new Set(boundaries.map(({ axis }) => axis))]
    .sort((a, b) => a - b)
    .map((axis) => new AxisMirror(boundaries, axis));
}
