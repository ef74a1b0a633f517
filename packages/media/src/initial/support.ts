import {
  type Box,
  boxSides,
  type BuildContext,
  type ComplexArray,
  type Grid,
  gridFrom,
  gridPoints,
  gridSpacing,
  type Points,
  product,
} from '@frozenwave/core';
import type { Magnitude, Scan } from '../band/scan.js';

/** Points that are evaluated at once. */
const BATCH = 1024;

/** The support with room for rounding, so that a grid point on its edge counts as inside. */
function withSlack({ min, max }: Box): Box {
  const slack = min.map((low, axis) => 1e-13 * (Math.abs(low) + Math.abs(max[axis])));
  return { min: min.map((low, axis) => low - slack[axis]), max: max.map((high, axis) => high + slack[axis]) };
}

/** The part of a grid that lies in the support, and the index of its first point along each axis. */
export function gridWithin(grid: Grid, support: Box): { part: Grid; offsets: number[] } | undefined {
  const { min, max } = withSlack(support);
  const spacing = gridSpacing(grid);
  const indexOf = (x: number, axis: number): number => (x - grid.min[axis]) / (spacing[axis] || Number.MIN_VALUE);
  const offsets = min.map((low, axis) => Math.max(0, Math.ceil(indexOf(low, axis))));
  const points = max.map(
    (high, axis) => Math.min(grid.points[axis] - 1, Math.floor(indexOf(high, axis))) - offsets[axis] + 1,
  );
  if (!points.every((count) => count > 0)) return undefined;
  return {
    part: gridFrom(
      offsets.map((offset, axis) => grid.min[axis] + offset * spacing[axis]),
      spacing,
      points,
    ),
    offsets,
  };
}

/** Copies `values`, which start at the flat index `first` of a part of the grid, to their places in the whole. */
export function placeInGrid(
  values: ComplexArray,
  first: number,
  { part, offsets }: { part: Grid; offsets: number[] },
  grid: Grid,
  out: ComplexArray,
): void {
  const run = part.points.at(-1)!;
  for (let done = 0; 2 * done < values.length;) {
    let [rest, target, stride] = [first + done, 0, 1];
    const count = Math.min(run - (rest % run), values.length / 2 - done);
    for (let axis = offsets.length - 1; axis >= 0; stride *= grid.points[axis--]) {
      target += (offsets[axis] + (rest % part.points[axis])) * stride;
      rest = Math.floor(rest / part.points[axis]);
    }
    out.set(values.subarray(2 * done, 2 * (done += count)), 2 * target);
  }
}

/** Writes complex fields at a batch of points, all of which lie in the support. */
export type Evaluator = (points: Points, out: readonly ComplexArray[]) => void;

const buffers = (fields: number, count: number): ComplexArray[] =>
  Array.from({ length: fields }, () => new Float64Array(2 * count));

/** `fields` fields on a grid; zero outside the support. */
export function sampleGrid(evaluate: Evaluator, fields: number, support: Box, grid: Grid): ComplexArray[] {
  const out = buffers(fields, product(grid.points));
  const within = gridWithin(grid, support);
  if (!within) return out;
  const size = product(within.part.points);
  const values = buffers(fields, BATCH);
  for (let first = 0; first < size; first += BATCH) {
    const points = gridPoints(within.part, first, Math.min(BATCH, size - first));
    // Rounding can put a point just outside, where a formula such as sqrt(x) has no value.
    support.min.forEach((low, axis) => {
      if (within.part.min[axis] >= low && within.part.max[axis] < support.max[axis] - 1e-9 * boxSides(support)[axis])
        return;
      const row = points.coordinates.subarray(axis * points.count, (axis + 1) * points.count);
      for (let at = 0, high = support.max[axis]; at < row.length; at++)
        row[at] = row[at] < low ? low : row[at] > high ? high : row[at];
    });
    evaluate(points, values);
    out.forEach((whole, field) => placeInGrid(values[field].subarray(0, 2 * points.count), first, within, grid, whole));
  }
  return out;
}

/** `fields` fields at any points; zero outside the support. */
export function samplePoints(
  evaluate: Evaluator,
  fields: number,
  support: Box,
  { count, coordinates }: Points,
): ComplexArray[] {
  const out = buffers(fields, count);
  const { min, max } = withSlack(support);
  const values = buffers(fields, Math.min(count, BATCH));
  const inside = new Int32Array(Math.min(count, BATCH));
  for (let next = 0; next < count;) {
    let size = 0;
    for (; next < count && size < BATCH; next++) {
      let axis = 0;
      while (
        axis < min.length &&
        coordinates[axis * count + next] >= min[axis] &&
        coordinates[axis * count + next] <= max[axis]
      )
        axis++;
      if (axis === min.length) inside[size++] = next;
    }
    const batch = new Float64Array(size * min.length);
    for (let axis = 0; axis < min.length; axis++) {
      const [low, high] = [support.min[axis], support.max[axis]];
      for (let at = 0; at < size; at++)
        batch[axis * size + at] = Math.min(high, Math.max(low, coordinates[axis * count + inside[at]]));
    }
    evaluate({ count: size, coordinates: batch }, values);
    for (let field = 0; field < fields; field++) {
      const [from, to] = [values[field], out[field]];
      for (let at = 0; at < size; at++) {
        to[2 * inside[at]] = from[2 * at];
        to[2 * inside[at] + 1] = from[2 * at + 1];
      }
    }
  }
  return out;
}

/** |re| + |im| of one field, which unlike its square does not underflow in the far tail of a pulse. */
export function magnitudeOf(evaluate: Evaluator, support: Box): Magnitude {
  return (points) => {
    const [values] = samplePoints(evaluate, 1, support, points);
    const sizes = new Float64Array(points.count);
    for (let at = 0; at < sizes.length; at++) sizes[at] = Math.abs(values[2 * at]) + Math.abs(values[2 * at + 1]);
    return sizes;
  };
}

/** Why data given by formulas may have no finite band. */
export function roughnessRemedy({ grid, sizes, peak }: Scan): string {
  let edge = 0;
  grid.points.forEach((length, axis) => {
    const stride = product(grid.points.slice(axis + 1));
    for (let block = 0; block < sizes.length; block += length * stride)
      for (let at = block; at < block + stride; at++)
        edge = Math.max(edge, sizes[at], sizes[at + (length - 1) * stride]);
  });
  return edge > 1e-6 * peak
    ? `They are still ${(edge / peak).toPrecision(2)} of their peak at the edge of the support, where they are cut off: widen it, or taper them.`
    : 'They are not smooth. Round off any jump, kink or spike: with tanh in place of step, say.';
}

/** Warns of data that are zero, and gives them the narrowest band that their support allows. */
export function bandOfNothing(support: Box, context: BuildContext): Box {
  context.warn(
    'zero-data',
    `${context.key}: the data are zero at every point that was tried in the support. Check the units, and fit \`support\` closely around them.`,
  );
  const max = boxSides(support).map((side) => (2 * Math.PI) / side);
  return { min: max.map((high) => -high), max };
}
