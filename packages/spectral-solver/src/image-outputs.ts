// FGA takes a problem with planes as one wave in the mirrored medium, whose images add up to the field. So do its direct solves.
import {
  boundsOf,
  type Box,
  boxCentre,
  type ComplexArray,
  type Grid,
  gridPoints,
  growBox,
  hull,
  type Patch,
  pointAt,
  pointsFrom,
  type Problem,
  product,
  rangeOf,
} from '@frozenwave/core';
import {
  type Image,
  imageBox,
  imagePoint,
  imagesNear,
  localSymbol,
  mirrored,
  operatorOf,
  sampleOperator,
} from '@frozenwave/direct';
import { type FourierField, type SnapshotPatch, snapshotPatches } from './snapshot.js';

/** The highest speed is sought at so many points along each axis, and taken to be up to so many times what they show. */
const [SPEED_POINTS, SPEED_MARGIN] = [17, 1.5];

/** How far a wave gets from `start`. */
function reachFrom(problem: Problem, start: Box): number {
  const centre = boxCentre(start);
  const within = (box: Box): number => {
    const points = gridPoints({ ...box, points: centre.map(() => SPEED_POINTS) });
    const [, square] = rangeOf(localSymbol(sampleOperator(operatorOf(problem), points)).largest);
    return SPEED_MARGIN * Math.sqrt(square) * problem.duration;
  };
  return within(growBox(start, within(start)));
}

/** A patch of the image of `grid`, as one of the grid itself. */
function foldPatch({ grid: part, offset, values }: Patch, { axes, sign }: Image, grid: Grid): Patch {
  const { points } = part;
  const folded = values.map((_, i) => {
    let from = i;
    axes.forEach(({ flip }, axis) => {
      const run = 2 * product(points.slice(axis + 1));
      if (flip < 0) from += run * (points[axis] - 1 - 2 * (Math.floor(i / run) % points[axis]));
    });
    return sign * values[from];
  });
  const back = { sign, axes: axes.map((along) => ({ ...along, shift: -along.flip * along.shift })) };
  return {
    grid: { ...imageBox(back, part), points },
    offset: offset.map((first, axis) => (axes[axis].flip < 0 ? grid.points[axis] - first - points[axis] : first)),
    values: folded,
  };
}

export class ImageOutputs {
  /** Without planes, and with the images of the receivers and a box round those of the grid. */
  readonly problem: Problem;
  private readonly images?: readonly Image[];

  /** The wave starts within `start`. */
  constructor(
    private readonly given: Problem,
    start: Box,
  ) {
    const { boundaries, grid, receivers } = given;
    this.problem = given;
    if (!boundaries) return;
    const free = { ...mirrored({ ...given, times: [] }), times: given.times, boundaries: undefined };
    const seen = [grid, receivers && boundsOf(receivers.points)].filter((box) => !!box);
    const images = (this.images = imagesNear(
      boundaries,
      hull(seen.length > 0 ? seen : [start]),
      start,
      reachFrom(free, start),
    ));
    const points = Array.from({ length: receivers?.points.count ?? 0 }, (_, index) =>
      pointAt(receivers!.points, index),
    );
    this.problem = {
      ...free,
      grid: grid && { ...grid, ...hull(images.map((image) => imageBox(image, grid))) },
      receivers: receivers && {
        ...receivers,
        points: pointsFrom(images.flatMap((image) => points.map((point) => imagePoint(image, point)))),
      },
    };
  }

  patches(index: number, fields: readonly FourierField[]): SnapshotPatch[] {
    const { given, images } = this;
    if (!images) return snapshotPatches(index, fields, given);
    const grid = given.grid!;
    return images.flatMap((image) =>
      snapshotPatches(index, fields, { ...given, grid: { ...grid, ...imageBox(image, grid) } }).map((patch) => ({
        index,
        ...foldPatch(patch, image, grid),
      })),
    );
  }

  traces(all: ComplexArray | undefined): ComplexArray | undefined {
    const { images } = this;
    if (!images || !all) return all;
    const sum = new Float64Array(all.length / images.length);
    all.forEach((value, i) => (sum[i % sum.length] += images[Math.floor(i / sum.length)].sign * value));
    return sum;
  }
}
