// How far the flow pulls the lattice apart, and the quadrature error that follows. In units of the width, with M the
// Jacobian, Poisson's formula gives each dual lattice vector l an alias of squared size exp(-l' (1 + M'M)^-1 l).
import type { Branch, Points } from '@frozenwave/core';
import type { RayBundle } from '@frozenwave/rays';

/** See `isSingular`. */
export const SINGULAR_RADIUS = 2;

/** The state of a `RayBundle` at one time. */
export type RayStates = Pick<RayBundle, 'state' | 'stride' | 'dimension'>;

/** Writes entry (i, j) of 1 + M'M, for each ray, to `out` from `first` on. */
export function writeGram(
  { state, stride, dimension: d }: RayStates,
  width: number,
  i: number,
  j: number,
  out: Float64Array,
  first = 0,
): void {
  const n = 2 * d;
  const [ofI, ofJ] = [i < d ? width : 1 / width, j < d ? width : 1 / width];
  const [ofPositions, ofWavenumbers] = [(ofI * ofJ) / (width * width), ofI * ofJ * width * width];
  for (let ray = 0; ray < stride; ray++) {
    let sum = i === j ? 1 : 0;
    for (let row = 0, at = (n + 1) * stride + ray; row < n; row++, at += n * stride)
      sum += (row < d ? ofPositions : ofWavenumbers) * state[at + i * stride] * state[at + j * stride];
    out[first + ray] = sum;
  }
}

/** The squared stretch along each axis of the lattice, a row for each: the diagonal of 1 + M'M. */
export function stretches(rays: RayStates, width: number): Float64Array {
  const out = new Float64Array(2 * rays.dimension * rays.stride);
  for (let axis = 0; axis < 2 * rays.dimension; axis++) writeGram(rays, width, axis, axis, out, axis * rays.stride);
  return out;
}

/** The squared size of the two aliases along one axis. Any l with that component has l' (1 + M'M)^-1 l >= l^2 / stretch. */
export function aliasEnergy(step: number, stretch: number): number {
  return 2 * Math.exp((-4 * Math.PI * Math.PI) / (step * step * stretch));
}

/**
 * Rays of a homogeneous branch fan out as 1 / |k|, so no lattice resolves those that start within two inverse widths
 * of k = 0. Their aliases count as FGA's own error. `start` has the rows q and k.
 */
export function isSingular({ homogeneous, amplitude }: Branch, start: Points, ray: number, width: number): boolean {
  const d = amplitude.arity;
  let squared = 0;
  for (let axis = d; axis < 2 * d; axis++) squared += (start.coordinates[axis * start.count + ray] * width) ** 2;
  return homogeneous && d > 1 && squared < SINGULAR_RADIUS ** 2;
}

/** The trace of M'M for each ray, and its geometric mean with these weights. */
export function typicalStretch(
  rays: RayStates,
  weights: Float64Array,
  width: number,
): { each: Float64Array; typical: number } {
  const each = new Float64Array(rays.stride);
  stretches(rays, width).forEach((entry, i) => (each[i % rays.stride] += entry - 1));
  const logs = weights.map((weight, ray) => weight * Math.log(each[ray])).filter(Number.isFinite);
  return { each, typical: Math.exp(logs.reduce((sum, log) => sum + log, 0)) };
}
