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

/** The taps of each point along each axis, cut to the mesh: the field is taken as zero outside it. */
export function tapsAt(mesh: Grid, points: Points, kernels: readonly SincKernel[]): Taps[][] {
  const spacing = gridSpacing(mesh);
  return Array.from({ length: points.count }, (_, point) =>
    kernels.map((kernel, axis) => {
      const place = (points.coordinates[axis * points.count + point] - mesh.min[axis]) / spacing[axis];
      return sincTapsWithin(kernel, place, mesh.points[axis]);
    }),
  );
}

/** Real values on `mesh`, interpolated to `grid` one axis at a time. The field is taken as zero outside the mesh. */
export function interpolateOnGrid(
  values: Float32Array | Float64Array,
  mesh: Grid,
  grid: Grid,
  kernels: readonly SincKernel[],
): Float64Array {
  const [from, to] = [gridSpacing(mesh), gridSpacing(grid)];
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
      const { first, weights } = sincTaps(kernels[axis], place);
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
