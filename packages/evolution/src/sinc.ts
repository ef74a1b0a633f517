// Band-limited interpolation from a uniform mesh to any point, by a sinc under a Kaiser-Bessel (sinh) window.
import { type Grid, gridSpacing, type Points, product } from '@frozenwave/core';

export interface SincKernel {
  /** It vanishes this many cells from its centre. */
  readonly radius: number;
  at(cells: number): number;
}

/** For fields whose wavenumbers stay below `occupancy` (under 1) times pi / spacing; the error is below `tolerance`. */
export function sincKernel(occupancy: number, tolerance: number): SincKernel {
  const guard = Math.PI * (1 - occupancy);
  const radius = Math.max(2, Math.ceil(-Math.log(tolerance) / guard));
  const beta = guard * radius;
  return {
    radius,
    at(cells) {
      if (Math.abs(cells) >= radius) return 0;
      const sinc = cells === 0 ? 1 : Math.sin(Math.PI * cells) / (Math.PI * cells);
      return (sinc * Math.sinh(beta * Math.sqrt(1 - (cells / radius) ** 2))) / Math.sinh(beta);
    },
  };
}

/** The weights of the nodes from `first` on, along one axis. */
export interface Taps {
  readonly first: number;
  readonly weights: Float64Array;
}

/** The taps for a point `place` cells from node 0. They may reach past the ends of a mesh. */
export function sincTaps(kernel: SincKernel, place: number): Taps {
  const first = Math.floor(place) - kernel.radius + 1;
  return { first, weights: Float64Array.from({ length: 2 * kernel.radius }, (_, i) => kernel.at(place - first - i)) };
}

/** The taps of each point along each axis, cut to the mesh: the field is taken as zero outside it. */
export function tapsAt(mesh: Grid, points: Points, kernels: readonly SincKernel[]): Taps[][] {
  const spacing = gridSpacing(mesh);
  return Array.from({ length: points.count }, (_, point) =>
    kernels.map((kernel, axis) => {
      const place = (points.coordinates[axis * points.count + point] - mesh.min[axis]) / spacing[axis];
      const { first, weights } = sincTaps(kernel, place);
      const kept = weights.subarray(Math.max(0, -first), Math.max(0, mesh.points[axis] - first));
      return { first: Math.max(0, first), weights: kept };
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
