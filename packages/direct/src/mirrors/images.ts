// The method of images. With the medium mirrored in a plane, a field that is odd across it (free) or even (rigid) stays so.
// Two planes on an axis cut it into cells, each the mirror image of the next. Cell 0 is the interior.
import { type Boundary, type Box, hull, type InitialData, LimitError } from '@frozenwave/core';

/** The map x -> flip x + shift from cell 0 to another, and the factor that the field takes on. */
export interface AxisImage {
  readonly flip: number;
  readonly shift: number;
  readonly sign: number;
}

export interface Image {
  readonly axes: readonly AxisImage[];
  readonly sign: number;
}

/** Data together with their images. */
export interface MirroredData extends InitialData {
  readonly original: InitialData;
  readonly boundaries: readonly Boundary[];
  mirroredBox(this: void, box: Box): Box;
  mirroredBand(this: void, band: Box): Box;
}

/** The near field of a source is summed over at most this many images. */
const MOST_IMAGES = 20_000;

const signOf = (plane?: Boundary): number => (plane?.type === 'free' ? -1 : 1);

/** The planes on one axis. */
export class AxisMirror {
  readonly low: number;
  readonly high: number;
  /** The cells that differ from each other: all that there are, or one period of them. */
  readonly cells: readonly number[];
  private readonly lower?: Boundary;
  private readonly upper?: Boundary;

  constructor(boundaries: readonly Boundary[], axis: number) {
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

export function imagePoint({ axes }: Image, point: readonly number[]): number[] {
  return axes.map(({ flip, shift }, axis) => flip * point[axis] + shift);
}

export function imageBox(image: Image, { min, max }: Box): Box {
  return hull([min, max].map((corner) => imagePoint(image, corner)).map((point) => ({ min: point, max: point })));
}

/** The identity, and the images that bring `box` within `distance` of `target`. */
export function imagesNear(boundaries: readonly Boundary[], box: Box, target: Box, distance: number): Image[] {
  let found = [{ axes: [] as AxisImage[], sign: 1, square: 0, isOriginal: true }];
  box.min.forEach((low, axis) => {
    const mirror = new AxisMirror(boundaries, axis);
    const first = Math.min(0, mirror.cellOf(target.min[axis] - distance));
    const last = Math.max(0, mirror.cellOf(target.max[axis] + distance));
    if (found.length * (last - first + 1) > MOST_IMAGES)
      throw new LimitError(
        'boundaries',
        `the planes lie so close that the near field of a source needs over ${MOST_IMAGES} mirror images. Leave out an axis across which the wave does not vary.`,
      );
    const along = Array.from({ length: last - first + 1 }, (_, i) => mirror.imageIn(first + i));
    found = found.flatMap((outer) =>
      along.flatMap((image, i) => {
        const ends = [low, box.max[axis]].map((x) => image.flip * x + image.shift);
        const gap = Math.max(0, target.min[axis] - Math.max(...ends), Math.min(...ends) - target.max[axis]);
        const [square, isOriginal] = [outer.square + gap ** 2, outer.isOriginal && first + i === 0];
        const joined = { axes: [...outer.axes, image], sign: outer.sign * image.sign, square, isOriginal };
        return isOriginal || square <= distance ** 2 ? [joined] : [];
      }),
    );
  });
  return found;
}
