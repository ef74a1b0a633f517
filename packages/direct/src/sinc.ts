// Band-limited interpolation from a uniform mesh to points and grids.
import {
  type Grid,
  gridSpacing,
  type Points,
  product,
  type SincKernel,
  sincTaps,
  sincTapsWithin,
  type Taps,
} from '@frozenwave/core';

/** For each axis, the rising coordinates of planes across which a field is not smooth. They lie on nodes, or halfway between. */
export type Breaks = readonly (readonly number[])[];

/** Beside a break a polynomial goes through this many nodes, or through more if they can lie evenly around the point. */
const LEAST_NODES = 6;

/** Lagrange's weights on the point's own side, if a break is within the sinc's radius. All is in cells from node 0. */
function oneSidedTaps(place: number, breaks: readonly number[], radius: number, length: number): Taps | undefined {
  if (!breaks.some((at) => Math.abs(at - place) < radius) || place < 0 || place > length - 1) return undefined;
  const snapped = (at: number): number => Math.round(2 * at) / 2;
  const low = Math.max(0, Math.ceil(snapped(breaks.findLast((at) => at <= place) ?? 0)));
  const high = Math.min(length - 1, Math.floor(snapped(breaks.find((at) => at > place) ?? length)));
  const next = Math.floor(place) + 1;
  const count = Math.min(high - low + 1, Math.max(LEAST_NODES, 2 * Math.min(next - low, high + 1 - next)));
  if (count < 1) return undefined;
  const first = Math.max(low, Math.min(high + 1 - count, next - (count >> 1)));
  const weights = new Float64Array(count).fill(1);
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++) if (j !== i) weights[i] *= (place - first - j) / (i - j);
  return { first, weights };
}

function inCells(mesh: Grid, breaks?: Breaks): number[][] {
  return gridSpacing(mesh).map((step, axis) => breaks?.[axis].map((at) => (at - mesh.min[axis]) / step) ?? []);
}

/** The taps of each point along each axis, cut to the mesh: the field is taken as zero outside it. */
export function tapsAt(mesh: Grid, points: Points, kernels: readonly SincKernel[], breaks?: Breaks): Taps[][] {
  const [spacing, cuts] = [gridSpacing(mesh), inCells(mesh, breaks)];
  return Array.from({ length: points.count }, (_, point) =>
    kernels.map((kernel, axis) => {
      const place = (points.coordinates[axis * points.count + point] - mesh.min[axis]) / spacing[axis];
      const length = mesh.points[axis];
      return oneSidedTaps(place, cuts[axis], kernel.radius, length) ?? sincTapsWithin(kernel, place, length);
    }),
  );
}

/** Real values on `mesh`, interpolated to `grid` one axis at a time. The field is taken as zero outside the mesh. */
export function interpolateOnGrid(
  values: Float32Array | Float64Array,
  mesh: Grid,
  grid: Grid,
  kernels: readonly SincKernel[],
  breaks?: Breaks,
): Float64Array {
  const [from, to, cuts] = [gridSpacing(mesh), gridSpacing(grid), inCells(mesh, breaks)];
  const shape = [...mesh.points];
  // Axes that shrink go first, so that no intermediate array is larger than both the mesh and the grid.
  const order = [...shape.keys()].sort((a, b) => grid.points[a] / shape[a] - grid.points[b] / shape[b]);
  let current = values;
  for (const axis of order) {
    const [length, count] = [shape[axis], grid.points[axis]];
    const [outer, inner] = [product(shape.slice(0, axis)), product(shape.slice(axis + 1))];
    const next = new Float64Array(outer * count * inner);
    for (let index = 0; index < count; index++) {
      const place = (grid.min[axis] + index * to[axis] - mesh.min[axis]) / from[axis];
      const { first, weights } =
        oneSidedTaps(place, cuts[axis], kernels[axis].radius, length) ?? sincTaps(kernels[axis], place);
      const end = Math.min(weights.length, length - first);
      for (let block = 0; block < outer; block++) {
        const target = (block * count + index) * inner;
        for (let tap = Math.max(0, -first); tap < end; tap++) {
          const source = (block * length + first + tap) * inner;
          const weight = weights[tap];
          for (let i = 0; i < inner; i++) next[target + i] += weight * current[source + i];
        }
      }
    }
    shape[axis] = count;
    current = next;
  }
  return current as Float64Array;
}
