import type { Box } from '@frozenwave/core';
import { type GaussianSum, recordLength } from './gaussian-sum.js';

/** In widths. Past the most, a Gaussian is below the rounding error of its own peak. */
const SQUARED_RADIUS = { least: 4, usual: 20, most: 72 } as const;

/**
 * Where each Gaussian is cut off when a sum is evaluated within a box: at the radius where it falls to one common
 * threshold, which spends the error budget evenly. The threshold follows the mean size of the Gaussians as the box
 * sees them, so a strong wave elsewhere does not drown a weak one inside.
 */
export class Cutoff {
  /** The size of the largest weight that reaches the box. */
  readonly largest: number;
  /** The largest value that any Gaussian takes in the box, over `largest`. */
  readonly visibility: number;
  private threshold: number;
  /** The least and the greatest coordinate along each axis. */
  private readonly bounds: Float64Array;

  constructor(
    private readonly sum: GaussianSum,
    box: Box,
    tolerance: number,
  ) {
    this.bounds = Float64Array.from(box.min.flatMap((low, axis) => [low, box.max[axis]]));
    const [total, near, largest, largestSeen] = this.survey();
    // The L2 norm of the tail past a given height about doubles with each dimension.
    this.threshold = ((tolerance / 2 ** (sum.dimension + 1)) * total) / Math.max(1, near);
    this.largest = largest;
    this.visibility = largest > 0 ? largestSeen / largest : 1;
  }

  /** Raises the threshold by this factor. */
  loosen(factor: number): void {
    this.threshold *= factor;
  }

  /** The radius, in widths, of the Gaussian whose record starts at `at`; 0 if it adds nothing to the box. */
  radius(at: number): number {
    const size = this.size(at);
    if (!(size > this.threshold)) return 0;
    const squared = Math.min(SQUARED_RADIUS.most, 2 * Math.log(size / this.threshold));
    return this.squaredDistance(at) > squared ? 0 : Math.sqrt(Math.max(SQUARED_RADIUS.least, squared));
  }

  /** The total of the Gaussians' largest values in the box, the number near it, the largest weight and value. */
  private survey(): Float64Array {
    const tally = new Float64Array(4);
    const length = recordLength(this.sum.dimension);
    for (let at = 0, end = this.sum.count * length; at < end; at += length) {
      const squared = this.squaredDistance(at);
      if (squared > SQUARED_RADIUS.most) continue;
      const size = this.size(at);
      const seen = squared > 0 ? size * Math.exp(-squared / 2) : size;
      tally[0] += seen;
      if (squared < SQUARED_RADIUS.usual) tally[1]++;
      if (size > tally[2]) tally[2] = size;
      if (seen > tally[3]) tally[3] = seen;
    }
    return tally;
  }

  /** The 1-norm of the weight, which cannot underflow as its square can. */
  private size(at: number): number {
    const { records, dimension } = this.sum;
    return Math.abs(records[at + 2 * dimension]) + Math.abs(records[at + 2 * dimension + 1]);
  }

  /** From the centre to the box, in widths. */
  private squaredDistance(at: number): number {
    const { records, dimension, width } = this.sum;
    const { bounds } = this;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const below = bounds[2 * axis] - records[at + axis];
      const above = records[at + axis] - bounds[2 * axis + 1];
      if (below <= 0 && above <= 0) continue;
      const gap = Math.max(below, above) / width;
      squared += gap * gap;
    }
    return squared;
  }
}
