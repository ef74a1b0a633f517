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

/** A local maximum of the data. */
export interface Pulse {
  readonly centre: readonly number[];
  readonly height: number;
  /** Its half width at half height along each axis; at most an eighth of the scanned box. */
  readonly radii: readonly number[];
}

export interface Scan {
  readonly box: Box;
  readonly grid: Grid;
  readonly points: Points;
  readonly sizes: Float64Array;
  readonly peak: number;
  /** Those that evenly spread lines could miss. */
  readonly pulses: readonly Pulse[];
  /** The highest of the others. */
  readonly summit?: Pulse;
}

const MOST_PULSES = 32;
/** A pulse is narrow if its radius is less than this part of the box. */
const NARROW = 1 / 24;
/** Points along each axis in the search for a landmark, by dimension. */
const LANDMARK_SCAN_POINTS = [101, 13, 7];
/** How many points are tried before data are taken to be zero. */
const MOST_POINTS = 2 ** 20;
/** Points lie off the centres of their cells, where the zeros of symmetric or periodic data would be. */
const OFFSET = 0.4817;

/** The points that are higher than their neighbours, the highest first. */
function localMaxima({ points: shape }: Grid, sizes: Float64Array): number[] {
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  const found: number[] = [];
  for (let at = 0; at < sizes.length; at++) {
    let [lowest, highest] = [Infinity, 0];
    for (let axis = shape.length - 1; axis >= 0 && sizes[at] >= highest; axis--) {
      const index = Math.floor(at / strides[axis]) % shape[axis];
      const before = sizes[index > 0 ? at - strides[axis] : at];
      const after = sizes[index < shape[axis] - 1 ? at + strides[axis] : at];
      lowest = Math.min(lowest, before, after);
      highest = Math.max(highest, before, after);
    }
    if (sizes[at] > 0 && sizes[at] >= highest && lowest < sizes[at]) found.push(at);
  }
  return found.sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_PULSES);
}

/** Steps to each side, as parts of the box: none, and then from an eighth down to 2e-7. */
const OFFSETS = Float64Array.from({ length: 81 }, (_, j) =>
  j === 0 ? 0 : (-1) ** j * 2 ** (-3 - Math.floor((j - 1) / 2) / 2),
);

function scanLine(magnitude: Magnitude, from: readonly number[], axis: number, side: number): Float64Array {
  const count = OFFSETS.length;
  const coordinates = new Float64Array(count * from.length);
  from.forEach((x, other) => coordinates.fill(x, other * count, (other + 1) * count));
  for (let j = 0; j < count; j++) coordinates[axis * count + j] += OFFSETS[j] * side;
  return magnitude({ count, coordinates });
}

/** Climbs to the top of a pulse, along one axis at a time and no more than `reach` of the box at a step, and measures its width. */
function climb(magnitude: Magnitude, start: readonly number[], sides: readonly number[], reach: number): Pulse {
  const centre = [...start];
  let height = 0;
  for (let round = 0, before = -1; round < 16 && height > 1.01 * before; round++) {
    before = height;
    sides.forEach((side, axis) => {
      const sizes = scanLine(magnitude, centre, axis, side);
      const best = sizes.reduce((top, size, j) => (size > sizes[top] && Math.abs(OFFSETS[j]) <= reach ? j : top), 0);
      height = sizes[best];
      centre[axis] += OFFSETS[best] * side;
    });
  }
  const radii = sides.map((side, axis) => {
    const sizes = scanLine(magnitude, centre, axis, side);
    const level = (height + Math.min(height, Math.max(sizes[1], sizes[2]))) / 2;
    return side * Math.abs(OFFSETS.at(sizes.findIndex((size, j) => j > 0 && size >= level))!);
  });
  return { centre, height, radii };
}

/** Sorts the pulses that stand above `level` into the narrow ones and the summit. */
function classify(tops: readonly Pulse[], box: Box, level: number): Pick<Scan, 'pulses' | 'summit'> {
  const sides = boxSides(box);
  const isNarrow = ({ radii }: Pulse): boolean => radii.some((radius, axis) => radius < NARROW * sides[axis]);
  const standing = tops.filter(({ height }) => height > level);
  return { pulses: standing.filter(isNarrow), summit: standing.find((top) => !isNarrow(top)) };
}

/** Samples the box at `count` points along each axis. `known` are pulses that were found in other ways. */
export function scan(magnitude: Magnitude, box: Box, count: number, known: readonly Pulse[] = []): Scan {
  const sides = boxSides(box);
  const cells = sides.map((side) => side / count);
  const grid = gridFrom(
    box.min.map((low, axis) => low + OFFSET * cells[axis]),
    cells,
    cells.map(() => count),
  );
  const points = gridPoints(grid);
  const sizes = magnitude(points);
  const isNew = (start: readonly number[]): boolean =>
    !known.some(({ centre }) => centre.every((x, axis) => Math.abs(x - start[axis]) < cells[axis]));
  const starts = localMaxima(grid, sizes).map((at) => pointAt(points, at));
  const tops = [...known, ...starts.filter(isNew).map((start) => climb(magnitude, start, sides, 2 / count))];
  let peak = Math.max(0, ...tops.map(({ height }) => height));
  for (let at = 0; at < sizes.length; at++) peak = Math.max(peak, sizes[at]);
  if (peak === 0 && 8 * points.count <= MOST_POINTS)
    return scan(magnitude, box, Math.floor(count * 8 ** (1 / cells.length)) - 1);
  return { box, grid, points, sizes, peak, ...classify(tops, box, 0) };
}

/** The narrow peaks of the landmarks, each with the height of the data around it. */
export function pulsesAt(landmarks: readonly Magnitude[], magnitude: Magnitude, box: Box): Pulse[] {
  const pulses = landmarks.flatMap((landmark) => scan(landmark, box, LANDMARK_SCAN_POINTS[box.min.length - 1]).pulses);
  return pulses
    .slice(0, 4 * MOST_PULSES)
    .map((pulse) => ({ ...pulse, height: Math.max(...magnitude(pointsFrom([pulse.centre, ...flanks(pulse, 1)]))) }));
}

/** The points on each side of a pulse, along each axis, at a multiple of its radius. */
export function flanks({ centre, radii }: Pulse, multiple: number): number[][] {
  return radii.flatMap((radius, axis) =>
    [-multiple, multiple].map((side) => centre.with(axis, centre[axis] + side * radius)),
  );
}

/** The box around the samples above `level`, and around the pulses, with a cell to spare. */
function boxAbove({ box, grid, points, sizes, pulses }: Scan, level: number): Box {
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

/** Scans smaller and smaller boxes, until the data that exceed `fraction` of their peak fill one. */
export function closeIn(magnitude: Magnitude, first: Scan, fraction: number): Scan {
  let current = first;
  for (let round = 0; ; round++) {
    const level = fraction * current.peak;
    const pulses = current.pulses.filter(({ height }) => height > level);
    const box = boxAbove({ ...current, pulses }, level);
    const before = boxSides(current.box);
    if (round === 8 || boxSides(box).every((side, axis) => side > before[axis] / 2))
      return { ...current, box, ...classify([...pulses, ...(current.summit ? [current.summit] : [])], box, level) };
    current = scan(magnitude, box, Math.min(first.grid.points[0], [4099, 251, 47][before.length - 1]), pulses);
  }
}
