import type { Wavefield } from '@frozenwave/core';

export const BEAM_SUM = 'gaussian-beams';

/** u(x) = sum of weight exp(i K.(x - Q) + (i / 2) (x - Q).M (x - Q)), with M symmetric and Im M positive. */
export interface BeamSum extends Wavefield {
  readonly kind: typeof BEAM_SUM;
  readonly dimension: number;
  readonly count: number;
  /** One record for each beam: Q, K, M (interleaved complex, row by row), and the weight's two parts. All are finite. */
  readonly records: Float64Array;
}

export function beamRecordLength(dimension: number): number {
  return 2 * dimension * (dimension + 1) + 2;
}
