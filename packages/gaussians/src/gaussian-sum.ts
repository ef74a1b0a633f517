import type { Wavefield } from '@frozenwave/core';

export const GAUSSIAN_SUM = 'frozen-gaussians';

/** u(x) = sum of weight exp(i K.(x - Q) - |x - Q|^2 / (2 width^2)). */
export interface GaussianSum extends Wavefield {
  readonly kind: typeof GAUSSIAN_SUM;
  readonly dimension: number;
  readonly width: number;
  readonly count: number;
  /** One record for each Gaussian: Q, K, and the weight's real and imaginary parts. All are finite. */
  readonly records: Float64Array;
}

export function recordLength(dimension: number): number {
  return 2 * dimension + 2;
}
