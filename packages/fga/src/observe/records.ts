// Between the records (Q, K, weight) of a `GaussianSum` and the rows of a bundle.
import type { Points } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import type { GaussianBundle } from '../propagate/bundle.js';

export interface Gaussians {
  readonly start: Points;
  /** For each component, a row of real parts and one of imaginary parts, as long as a bundle's rows. */
  readonly weights: Float64Array;
  /** Their squared sizes. */
  readonly energies: Float64Array;
}

/** The length of a record with a weight for each component. */
export const jointLength = (dimension: number, components: number): number =>
  recordLength(dimension) + 2 * (components - 1);

export function unpackRecords(records: Float64Array, dimension: number, components = 1): Gaussians {
  const count = records.length / jointLength(dimension, components);
  const stride = Math.max(2, count);
  const coordinates = new Float64Array(2 * dimension * count);
  const weights = new Float64Array(2 * components * stride);
  const energies = new Float64Array(count);
  for (let ray = 0, at = 0; ray < count; ray++) {
    for (let row = 0; row < 2 * dimension; row++) coordinates[row * count + ray] = records[at++];
    for (let row = 0; row < 2 * components; row++) energies[ray] += (weights[row * stride + ray] = records[at++]) ** 2;
  }
  return { start: { count, coordinates }, weights, energies };
}

/** Writes the Gaussians that are not lost, with one component's weights, to `out` from `filled` on, and returns the new fill. */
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
    const re = aRe * weights[ray] - aIm * weights[stride + ray];
    const im = aRe * weights[stride + ray] + aIm * weights[ray];
    sum += out[filled + n] = re * Math.cos(action) - im * Math.sin(action);
    sum += out[filled + n + 1] = re * Math.sin(action) + im * Math.cos(action);
    if (Number.isFinite(sum)) filled += n + 2;
  }
  return filled;
}
