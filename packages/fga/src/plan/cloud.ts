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
  /** |psi|^2 for each Gaussian. */
  private readonly energies: Float64Array;
  private readonly length: number;

  /** `cell` is the factor between psi and the weights in the records. */
  constructor(
    private readonly records: ArrayLike<number>,
    private readonly dimension: number,
    readonly cell: number,
  ) {
    const length = (this.length = recordLength(dimension));
    this.count = records.length / length;
    this.energies = new Float64Array(this.count);
    for (let index = 0, at = length - 2; index < this.count; index++, at += length)
      this.energies[index] = (records[at] / cell) ** 2 + (records[at + 1] / cell) ** 2;
  }

  /** The level of |psi|^2 below which lies `share` of the energy. Binning keeps it off ties between equal Gaussians. */
  threshold(share: number): number {
    let [largest, total] = [0, 0];
    for (const energy of this.energies) {
      largest = Math.max(largest, energy);
      total += energy;
    }
    const bins = new Float64Array(100 * BINS_A_FOLD);
    for (const energy of this.energies)
      bins[Math.min(bins.length - 1, Math.floor(0.37 + BINS_A_FOLD * Math.log(largest / energy)))] += energy;
    let [bin, left] = [bins.length - 1, share * total];
    for (; bin > 0 && bins[bin] < left; bin--) left -= bins[bin];
    // A coarse lattice lumps the energy into shells, so stay a bin clear of the one that breaks the budget.
    return largest * Math.exp(-(bin + 2 - left / bins[bin]) / BINS_A_FOLD);
  }

  /** The values of component `row` of (q, k) among the Gaussians that reach the threshold. */
  coordinates(row: number, threshold: number): number[] {
    const values: number[] = [];
    this.energies.forEach(
      (energy, index) => energy >= threshold && values.push(this.records[index * this.length + row]),
    );
    return values;
  }

  /**
   * At most `count` Gaussians, drawn evenly with a chance that goes as energy^bias.
   * A bias below 1 reaches into the tails, whose small shares still matter at a tight tolerance.
   */
  pilots(count: number, threshold: number, bias: number): Pilots {
    const chances = this.energies.map((energy) => (energy >= threshold ? (energy / threshold) ** bias : 0));
    const cumulative = new Float64Array(this.count);
    chances.reduce((sum, chance, index) => (cumulative[index] = sum + chance), 0);
    const drawn = new Map<number, number>();
    for (let draw = 0, index = 0; draw < count; draw++) {
      // One draw from each stratum, at a place that does not beat with the lattice.
      const place = ((draw + ((0.3 + 0.618034 * draw) % 1)) / count) * cumulative[this.count - 1];
      while (cumulative[index] < place) index++;
      drawn.set(index, (drawn.get(index) ?? 0) + this.energies[index] / chances[index]);
    }
    const total = [...drawn.values()].reduce((sum, share) => sum + share);
    const starts = [...drawn.keys()].map((index) =>
      Array.from({ length: 2 * this.dimension }, (_, row) => this.records[index * this.length + row]),
    );
    return { start: pointsFrom(starts), shares: Float64Array.from(drawn.values(), (share) => share / total) };
  }
}
