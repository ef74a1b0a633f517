// Off-node points: a receiver reads, and a source writes, the nodes under a windowed sinc.
import { type SincKernel, sincKernel, type Taps } from '@frozenwave/core';
import { BUDGET } from './plan/budget.js';

type Values = Float32Array | Float64Array;

const ONE_NODE: Taps = { first: 0, weights: Float64Array.of(1) };

export function kernelsFor(occupancy: readonly number[], tolerance: number): SincKernel[] {
  return occupancy.map((fraction) => sincKernel(fraction, BUDGET.interpolation * tolerance));
}

/** The nodes under a sinc, as rows along the last axis: their offsets and weights, and the weights within a row. */
export interface Footprint {
  readonly offsets: Float64Array;
  readonly across: Float64Array;
  readonly along: Float64Array;
}

/** For fields with these strides. The offsets count from a field's origin. */
export function footprintAt(taps: readonly Taps[], strides: readonly number[]): Footprint {
  const last = taps.length - 1;
  const [outer, inner] = [last > 0 ? taps[0] : ONE_NODE, last > 1 ? taps[1] : ONE_NODE];
  const [outerStride, innerStride = 0] = strides;
  const offsets = new Float64Array(outer.weights.length * inner.weights.length);
  const across = new Float64Array(offsets.length);
  for (let i = 0, row = 0; i < outer.weights.length; i++) {
    for (let j = 0; j < inner.weights.length; j++, row++) {
      offsets[row] = (outer.first + i) * outerStride + (inner.first + j) * innerStride + taps[last].first;
      across[row] = outer.weights[i] * inner.weights[j];
    }
  }
  return { offsets, across, along: taps[last].weights };
}

export function gather(values: Values, origin: number, { offsets, across, along }: Footprint): number {
  let total = 0;
  for (let row = 0; row < offsets.length; row++) {
    const start = (origin + offsets[row]) >>> 0;
    let sum = 0;
    for (let i = 0; i < along.length; i++) sum += along[i] * values[start + i];
    total += across[row] * sum;
  }
  return total;
}
