// Finds where in their support the data lie, however small a part of it that is.
import {
  type Box,
  boxSides,
  type Grid,
  gridFrom,
  gridPoints,
  gridSpacing,
  hull,
  pointAt,
  type Points,
  pointsFrom,
  product,
} from '@frozenwave/core';

/** The size of the data at each point. */
export type Magnitude = (points: Points) => Float64Array;

/** A pulse that is narrower than the cells of a survey. */
export interface Pulse {
  readonly centre: readonly number[];
  readonly height: number;
  /** Its half width at half height along each axis; about a cell where it is wider than that. */
  readonly radii: readonly number[];
}

export interface Survey {
  readonly box: Box;
  readonly grid: Grid;
  readonly points: Points;
  readonly sizes: Float64Array;
  readonly peak: number;
  readonly pulses: readonly Pulse[];
}

const MOST_PULSES = 32;
/** How many points are tried before data are taken to be zero. */
const MOST_POINTS = 2 ** 22;
/** Points lie off the centres of their cells, where the zeros of symmetric or periodic data would be. */
const OFFSET = 0.4817;

/** The points that are higher than their neighbours, and far higher than one of them; the highest first. */
function sharpMaxima({ points: shape }: Grid, sizes: Float64Array): number[] {
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  const found: number[] = [];
  for (let at = 0; at < sizes.length; at++) {
    let [lowest, highest] = [Infinity, 0];
    for (let axis = shape.length - 1; axis >= 0 && sizes[at] > highest; axis--) {
      const index = Math.floor(at / strides[axis]) % shape[axis];
      const before = index > 0 ? sizes[at - strides[axis]] : 0;
      const after = index < shape[axis] - 1 ? sizes[at + strides[axis]] : 0;
      lowest = Math.min(lowest, before, after);
      highest = Math.max(highest, before, after);
    }
    if (sizes[at] > 0 && sizes[at] >= highest && lowest < sizes[at] / 2) found.push(at);
  }
  return found.sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_PULSES);
}

const moved = (point: readonly number[], axis: number, offset: number): number[] =>
  point.with(axis, point[axis] + offset);

/** Climbs to the top of a pulse, along one axis at a time, and measures its width. */
function climb(magnitude: Magnitude, start: readonly number[], cells: readonly number[]): Pulse {
  const fractions = Array.from({ length: 40 }, (_, j) => 2 ** (1 - j / 2));
  const offsets = [0, ...fractions.flatMap((fraction) => [fraction, -fraction])];
  const scan = (from: readonly number[], axis: number): Float64Array =>
    magnitude(pointsFrom(offsets.map((offset) => moved(from, axis, offset * cells[axis]))));
  let [centre, height] = [start, 0];
  for (let round = 0, before = -1; round < 12 && height > 1.01 * before; round++) {
    before = height;
    cells.forEach((cell, axis) => {
      const sizes = scan(centre, axis);
      height = Math.max(...sizes);
      centre = moved(centre, axis, offsets[sizes.indexOf(height)] * cell);
    });
  }
  const radii = cells.map((cell, axis) => {
    const sizes = scan(centre, axis);
    const level = (height + Math.max(sizes[1], sizes[2])) / 2;
    return cell * Math.abs(offsets[sizes.findIndex((size, at) => at > 0 && size >= level)] ?? fractions.at(-1)!);
  });
  return { centre, height, radii };
}

/** Samples the box at `count` points along each axis. `known` are pulses that a coarser survey found. */
export function survey(magnitude: Magnitude, box: Box, count: number, known: readonly Pulse[] = []): Survey {
  const cells = boxSides(box).map((side) => side / count);
  const grid = gridFrom(
    box.min.map((low, axis) => low + OFFSET * cells[axis]),
    cells,
    cells.map(() => count),
  );
  const points = gridPoints(grid);
  const sizes = magnitude(points);
  const starts = sharpMaxima(grid, sizes).map((at) => pointAt(points, at));
  const isNew = (start: readonly number[]): boolean =>
    !known.some(({ centre }) => centre.every((x, axis) => Math.abs(x - start[axis]) < cells[axis]));
  const tops = [...known.map(({ centre }) => centre), ...starts.filter(isNew)].map((start) =>
    climb(magnitude, start, cells),
  );
  let peak = Math.max(0, ...tops.map(({ height }) => height));
  for (let at = 0; at < sizes.length; at++) peak = Math.max(peak, sizes[at]);
  if (peak === 0 && 8 * points.count <= MOST_POINTS)
    return survey(magnitude, box, Math.floor(count * 8 ** (1 / cells.length)) - 1);
  const pulses = tops.filter(({ radii }) => radii.some((radius, axis) => radius < 0.6 * cells[axis]));
  return { box, grid, points, sizes, peak, pulses };
}

/** The box around the samples above `level`, and around the pulses, with a cell to spare. */
function boxAbove({ box, grid, points, sizes, pulses }: Survey, level: number): Box {
  const cells = gridSpacing(grid);
  const [min, max] = [cells.map(() => Infinity), cells.map(() => -Infinity)];
  cells.forEach((_, axis) => {
    for (let at = 0; at < sizes.length; at++) {
      if (sizes[at] <= level) continue;
      const x = points.coordinates[axis * sizes.length + at];
      min[axis] = Math.min(min[axis], x);
      max[axis] = Math.max(max[axis], x);
    }
  });
  const tight = hull([{ min, max }, ...pulses.map(({ centre }) => ({ min: centre, max: centre }))]);
  if (!(tight.min[0] <= tight.max[0])) return box;
  return {
    min: tight.min.map((low, axis) => Math.max(box.min[axis], low - 1.5 * cells[axis])),
    max: tight.max.map((high, axis) => Math.min(box.max[axis], high + 1.5 * cells[axis])),
  };
}

/** Surveys smaller and smaller boxes, until the data that exceed `fraction` of their peak fill one. */
export function closeIn(magnitude: Magnitude, first: Survey, fraction: number): Survey {
  let current = first;
  for (let round = 0; ; round++) {
    const level = fraction * current.peak;
    const pulses = current.pulses.filter(({ height }) => height > level);
    const box = boxAbove({ ...current, pulses }, level);
    const before = boxSides(current.box);
    if (round === 8 || boxSides(box).every((side, axis) => side > before[axis] / 2)) return { ...current, box, pulses };
    current = survey(magnitude, box, Math.min(first.grid.points[0], [4099, 251, 47][before.length - 1]), pulses);
  }
}
