// How far the flow pulls the lattice apart, and the quadrature error that follows. In units of the width, with M the
// Jacobian, Poisson's formula gives each dual lattice vector l a ghost wave of squared size exp(-l' (1 + M'M)^-1 l).
import type { Branch, Points } from '@frozenwave/core';

/** See `isSingular`. */
export const SINGULAR_RADIUS = 2;

/** The Jacobians of a `RayBundle` at one time. */
export interface Jacobians {
  readonly state: Float64Array;
  readonly stride: number;
  readonly dimension: number;
}

/** One ray's Jacobian in units of the width, row by row. */
export function scaledJacobian(
  { state, stride, dimension: d }: Jacobians,
  ray: number,
  width: number,
  out: Float64Array,
): void {
  const n = 2 * d;
  const area = width * width;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const scale = i < d === j < d ? 1 : i < d ? 1 / area : area;
      out[i * n + j] = scale * state[(n + 1 + i * n + j) * stride + ray];
    }
  }
}

/** Entry (i, j) of 1 + M'M. */
export function gram(matrix: Float64Array, n: number, i: number, j: number): number {
  let sum = i === j ? 1 : 0;
  for (let row = 0; row < n * n; row += n) sum += matrix[row + i] * matrix[row + j];
  return sum;
}

/**
 * The squared size of the two ghosts along one axis of the lattice. Any l with the component 2 pi / step has
 * l' (1 + M'M)^-1 l >= (2 pi / step)^2 / spread, where `spread` is that axis's diagonal entry of 1 + M'M.
 */
export function ghostEnergy(step: number, spread: number): number {
  return 2 * Math.exp((-4 * Math.PI * Math.PI) / (step * step * spread));
}

/**
 * Rays of a homogeneous branch fan out as 1 / |k|, so no lattice resolves those that start within two inverse widths
 * of k = 0. Their ghosts count as FGA's own error. `start` has the rows q and k.
 */
export function isSingular(
  { homogeneous }: Branch,
  { count, coordinates }: Points,
  ray: number,
  width: number,
): boolean {
  const d = coordinates.length / (2 * count);
  let squared = 0;
  for (let axis = d; axis < 2 * d; axis++) squared += (coordinates[axis * count + ray] * width) ** 2;
  return homogeneous && d > 1 && squared < SINGULAR_RADIUS ** 2;
}
