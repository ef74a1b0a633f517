// Off-node points: a receiver reads, and a source writes, the nodes under a windowed sinc.
import { sincKernel, type SincKernel, type Taps } from '@frozenwave/core';
import { BUDGET } from './plan/budget.js';
import type { Field } from './workspace.js';

type Values = Float32Array | Float64Array;

const ONE_NODE: Taps = { first: 0, weights: Float64Array.of(1) };

export function kernelsFor(occupancy: readonly number[], tolerance: number): SincKernel[] {
  return occupancy.map((fraction) => sincKernel(fraction, BUDGET.interpolation * tolerance));
}

/** Calls `visit` with the offset and the weight of each row under the taps. */
function forEachTappedRow(field: Field, taps: readonly Taps[], visit: (offset: number, weight: number) => void): void {
  const last = taps.length - 1;
  const outer = last > 0 ? taps[0] : ONE_NODE;
  const inner = last > 1 ? taps[1] : ONE_NODE;
  const [outerStride, innerStride = 0] = field.strides;
  for (let i = 0; i < outer.weights.length; i++) {
    const plane = field.origin + (outer.first + i) * outerStride + taps[last].first;
    for (let j = 0; j < inner.weights.length; j++)
      visit(plane + (inner.first + j) * innerStride, outer.weights[i] * inner.weights[j]);
  }
}

export function gather(values: Values, field: Field, taps: readonly Taps[]): number {
  const { weights } = taps[taps.length - 1];
  let total = 0;
  forEachTappedRow(field, taps, (offset, weight) => {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * values[offset + i];
    total += weight * sum;
  });
  return total;
}

export function scatter(values: Values, field: Field, taps: readonly Taps[], amount: number): void {
  const { weights } = taps[taps.length - 1];
  forEachTappedRow(field, taps, (offset, weight) => {
    for (let i = 0; i < weights.length; i++) values[offset + i] += amount * weight * weights[i];
  });
}
