import type { Box } from '@frozenwave/core';
import { type GaussianSum, recordLength } from './gaussian-sum.js';

/** In widths. Past the largest radius a Gaussian is below the rounding error of its own peak. */
const [SMALLEST_RADIUS, LARGEST_RADIUS] = [2, 8.5];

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
  private readonly threshold: number;

  constructor(
    private readonly sum: GaussianSum,
    private readonly box: Box,
    tolerance: number,
  ) {
    let [total, near, largest, largestSeen] = [0, 0, 0, 0];
    const length = recordLength(sum.dimension);
    for (let at = 0; at < sum.count * length; at += length) {
      const squared = this.squaredDistance(at);
      if (squared > LARGEST_RADIUS ** 2) continue;
      const size = this.size(at);
      const seen = squared > 0 ? size * Math.exp(-squared / 2) : size;
      total += seen;
      if (squared < SMALLEST_RADIUS ** 2) near++;
      if (size > largest) largest = size;
      if (seen > largestSeen) largestSeen = seen;
    }
    // The L2 norm of the tail past a given height about doubles with each dimension.
    this.threshold = ((tolerance / 2 ** (sum.dimension + 1)) * total) / Math.max(1, near);
    this.largest = largest;
    this.visibility = largest > 0 ? largestSeen / largest : 1;
  }

  /** The radius, in widths, of the Gaussian whose record starts at `at`; 0 if it adds nothing to the box. */
  radius(at: number): number {
    const size = this.size(at);
    if (!(size > this.threshold)) return 0;
    const squared = Math.min(LARGEST_RADIUS ** 2, 2 * Math.log(size / this.threshold));
    return this.squaredDistance(at) > squared ? 0 : Math.max(SMALLEST_RADIUS, Math.sqrt(squared));
  }

  /** The 1-norm of the weight, which cannot underflow as its square can. */
  private size(at: number): number {
    const { records, dimension } = this.sum;
    return Math.abs(records[at + 2 * dimension]) + Math.abs(records[at + 2 * dimension + 1]);
  }

  /** From the centre to the box, in widths. */
  private squaredDistance(at: number): number {
    const { records, dimension, width } = this.sum;
    const { min, max } = this.box;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const centre = records[at + axis];
      if (centre < min[axis]) squared += ((min[axis] - centre) / width) ** 2;
      else if (centre > max[axis]) squared += ((centre - max[axis]) / width) ** 2;
    }
    return squared;
  }
}
