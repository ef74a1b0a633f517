// The images of points and boxes in the planes of all axes.
import {
  type AxisImage,
  AxisMirror,
  type Boundary,
  type Box,
  hull,
  type InitialData,
  LimitError,
} from '@frozenwave/core';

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
