import { type Points, pointsFrom } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';

/** A few Gaussians that stand for all of them. */
export interface Pilots {
  /** Rows q and k. */
  readonly start: Points;
  /** The part of the energy that each stands for; they add up to 1. */
  readonly shares: Float64Array;
}

/** Bins of log |psi|^2, a quarter wide. */
const BINS_A_FOLD = 4;

/** A wave's Gaussians on a coarse lattice: a cheap map of where its energy lies in phase space. */
export class Cloud {
  readonly count: number;
  /** log |psi|^2 for each Gaussian, the largest of them, and the energy at each depth below that. */
  private readonly levels: Float64Array;
  private readonly top: number;
  private readonly bins = new Float64Array(100 * BINS_A_FOLD);
  private readonly length: number;

  /** `cell` is the factor between psi and the weights in the records. */
  constructor(
    private readonly records: Float64Array,
    private readonly dimension: number,
    cell: number,
  ) {
    const length = (this.length = recordLength(dimension));
    this.count = records.length / length;
    const levels = (this.levels = new Float64Array(this.count));
    let top = -Infinity;
    for (let index = 0, at = length - 2; index < levels.length; index++, at += length) {
      levels[index] = Math.log((records[at] / cell) ** 2 + (records[at + 1] / cell) ** 2);
      if (levels[index] > top) top = levels[index];
    }
    this.top = top;
    for (let index = 0; index < levels.length; index++) {
      const depth = top - levels[index];
      this.bins[Math.min(this.bins.length - 1, Math.floor(0.37 + BINS_A_FOLD * depth))] += Math.exp(-depth);
    }
  }

  /** The level of |psi|^2 below which lies `share` of the energy. Binning keeps it off ties between equal Gaussians. */
  threshold(share: number): number {
    const { bins } = this;
    let bin = bins.length - 1;
    let left = share * bins.reduce((sum, energy) => sum + energy);
    for (; bin > 0 && bins[bin] < left; bin--) left -= bins[bin];
    // A coarse lattice lumps the energy into shells, so stay a bin clear of the one that breaks the budget.
    return Math.exp(this.top - (bin + 2 - left / bins[bin]) / BINS_A_FOLD);
  }

  /** The values of component `row` of (q, k) among the Gaussians that reach the threshold. */
  coordinates(row: number, threshold: number): number[] {
    const { levels, records, length } = this;
    const least = Math.log(threshold);
    const values: number[] = [];
    for (let index = 0; index < levels.length; index++)
      if (levels[index] >= least) values.push(records[index * length + row]);
    return values;
  }

  /**
   * At most `count` Gaussians, drawn evenly with a chance that goes as energy^bias.
   * A bias below 1 reaches into the tails, whose small shares still matter at a tight tolerance.
   */
  pilots(count: number, threshold: number, bias: number): Pilots {
    const { levels, records, length, top } = this;
    const least = Math.log(threshold);
    const cumulative = new Float64Array(levels.length);
    for (let index = 0, sum = 0; index < levels.length; index++) {
      if (levels[index] >= least) sum += Math.exp(bias * (levels[index] - top));
      cumulative[index] = sum;
    }
    const drawn = new Map<number, number>();
    for (let draw = 0, index = 0; draw < count; draw++) {
      // One draw from each stratum, at a place that does not beat with the lattice.
      const place = ((draw + ((0.3 + 0.618034 * draw) % 1)) / count) * cumulative[levels.length - 1];
      while (cumulative[index] < place) index++;
      drawn.set(index, (drawn.get(index) ?? 0) + Math.exp((1 - bias) * (levels[index] - top)));
    }
    const total = [...drawn.values()].reduce((sum, share) => sum + share);
    const starts = [...drawn.keys()].map((index) => [
      ...records.subarray(index * length, index * length + 2 * this.dimension),
    ]);
    return { start: pointsFrom(starts), shares: Float64Array.from(drawn.values(), (share) => share / total) };
  }
}

/** A loose tolerance looks less far into the tails, and needs fewer pilots. */
export function fewerFor(tolerance: number, count: number): number {
  return Math.ceil(count * Math.min(1, Math.max(0.2, Math.log(tolerance) / Math.log(1e-3))));
}
