// Between the records (Q, K, weight) of a `GaussianSum` and the rows of a bundle.
import type { Points } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import type { GaussianBundle } from '../propagate/bundle.js';

export interface Gaussians {
  readonly start: Points;
  /** Complex, and their squared sizes. */
  readonly weights: Float64Array;
  readonly energies: Float64Array;
}

export function unpackRecords(records: Float64Array, dimension: number): Gaussians {
  const count = records.length / recordLength(dimension);
  const coordinates = new Float64Array(2 * dimension * count);
  const weights = new Float64Array(2 * count);
  const energies = new Float64Array(count);
  for (let ray = 0, at = 0; ray < count; ray++) {
    for (let row = 0; row < 2 * dimension; row++) coordinates[row * count + ray] = records[at++];
    weights[2 * ray] = records[at++];
    weights[2 * ray + 1] = records[at++];
    energies[ray] = weights[2 * ray] ** 2 + weights[2 * ray + 1] ** 2;
  }
  return { start: { count, coordinates }, weights, energies };
}

/** Writes the Gaussians that are not lost to `out` from `filled` on, and returns the new fill. */
export function appendRecords(
  bundle: GaussianBundle,
  weights: Float64Array,
  out: Float64Array,
  filled: number,
): number {
  const { count, stride, dimension } = bundle.rays;
  const n = 2 * dimension;
  const values = bundle.values();
  for (let ray = 0; ray < count; ray++) {
    let sum = 0;
    for (let row = 0; row < n; row++) sum += out[filled + row] = values[row * stride + ray];
    const action = values[n * stride + ray];
    const aRe = values[(n + 1) * stride + ray];
    const aIm = values[(n + 2) * stride + ray];
    const re = aRe * weights[2 * ray] - aIm * weights[2 * ray + 1];
    const im = aRe * weights[2 * ray + 1] + aIm * weights[2 * ray];
    sum += out[filled + n] = re * Math.cos(action) - im * Math.sin(action);
    sum += out[filled + n + 1] = re * Math.sin(action) + im * Math.cos(action);
    if (Number.isFinite(sum)) filled += n + 2;
  }
  return filled;
}
