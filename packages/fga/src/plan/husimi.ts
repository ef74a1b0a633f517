// The Husimi density |psi(q, k)|^2 says where a wave's energy lies in phase space. A coarse sample of it gives the
// cut-off, the number of Gaussians, and the pilot rays.
import { concatenate, type Points, pointsFrom } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import { transformsOf } from '../launch/components.js';
import { deviationsTo } from '../launch/gabor.js';
import { normOf, type Sampled } from '../launch/packet.js';
import { LATTICE, PILOTS } from './tuning.js';

/** A few Gaussians that stand for all of them. */
export interface Pilots {
  /** Rows q and k. */
  readonly start: Points;
  /** The fraction of the energy that each stands for. */
  readonly weights: Float64Array;
}

/** The histogram of log |psi|^2 has so many bins for each unit, down to so many units below the peak. */
const BINS_A_UNIT = 4;
const DEPTH = 100;

/** Term `index` of the golden-ratio sequence, which fills (0, 1) evenly and is in step with no lattice. */
export const goldenFraction = (index: number): number => (((index + 1) * (Math.sqrt(5) - 1)) / 2) % 1;

export class HusimiSample {
  /** log |psi|^2 for each Gaussian, the largest of them, and the energy at each depth below that. */
  private readonly levels: Float64Array;
  private readonly top: number = -Infinity;
  private readonly bins = new Float64Array(DEPTH * BINS_A_UNIT);
  private readonly length: number;

  /** `cell` is the factor between psi and the weights in the records, and `steps` are those of their lattice. */
  constructor(
    private readonly records: Float64Array,
    cell: number,
    readonly steps: readonly number[],
  ) {
    const length = (this.length = recordLength(steps.length / 2));
    const levels = (this.levels = new Float64Array(records.length / length));
    for (let index = 0, at = length - 2; index < levels.length; index++, at += length) {
      levels[index] = Math.log((records[at] / cell) ** 2 + (records[at + 1] / cell) ** 2);
      if (levels[index] > this.top) this.top = levels[index];
    }
    // The offset keeps the levels of a Gaussian envelope, which are whole multiples, off the edges of the bins.
    const offset = goldenFraction(1);
    for (let index = 0; index < levels.length; index++) {
      const depth = this.top - levels[index];
      this.bins[Math.min(this.bins.length - 1, Math.floor(offset + BINS_A_UNIT * depth))] += Math.exp(-depth);
    }
  }

  /** A sample that misses less than `fraction` of the field's energy. Each component of a system counts as a Gaussian. */
  static of(field: Sampled, width: number, fraction: number): HusimiSample {
    const d = field.carrier.length;
    const steps = Array.from({ length: 2 * d }, () => LATTICE.husimi[d - 1]);
    const reach = deviationsTo(LATTICE.window * Math.sqrt(fraction));
    const transforms = transformsOf(field, { width, steps, checkerboard: false, reach });
    // The level of |psi|^2 that would hold that fraction if it filled all of the grid's phase space.
    const energy = fraction * normOf(field.values, field.grid) ** 2;
    const floor = (energy * (Math.sqrt(Math.PI) * width) ** d) / (field.values.length / 2);
    const records = concatenate(transforms.flatMap((transform) => [...transform.records(floor)]));
    return new HusimiSample(records, transforms[0].cell, transforms[0].steps);
  }

  /** The level of |psi|^2 below which lies `fraction` of the energy. Binning keeps it off ties between equal Gaussians. */
  threshold(fraction: number): number {
    const { bins } = this;
    let bin = bins.length - 1;
    let left = fraction * bins.reduce((sum, energy) => sum + energy);
    for (; bin > 0 && bins[bin] < left; bin--) left -= bins[bin];
    // A coarse lattice lumps the energy into shells, so stay a bin clear of the one that breaks the budget.
    return Math.exp(this.top - (bin + 2 - left / bins[bin]) / BINS_A_UNIT);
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

  /** At most `count` Gaussians, one from each stratum, drawn with a chance that goes as energy^bias. */
  pilots(count: number, threshold: number, bias: number = PILOTS.bias): Pilots {
    const { levels, records, length, top } = this;
    const least = Math.log(threshold);
    const cumulative = new Float64Array(levels.length);
    for (let index = 0, sum = 0; index < levels.length; index++) {
      if (levels[index] >= least) sum += Math.exp(bias * (levels[index] - top));
      cumulative[index] = sum;
    }
    const drawn = new Map<number, number>();
    for (let draw = 0, index = 0; draw < count; draw++) {
      const place = ((draw + goldenFraction(draw)) / count) * cumulative[levels.length - 1];
      while (cumulative[index] < place) index++;
      drawn.set(index, (drawn.get(index) ?? 0) + Math.exp((1 - bias) * (levels[index] - top)));
    }
    const total = [...drawn.values()].reduce((sum, weight) => sum + weight);
    const starts = [...drawn.keys()].map((index) => [...records.subarray(index * length, (index + 1) * length - 2)]);
    return { start: pointsFrom(starts), weights: Float64Array.from(drawn.values(), (weight) => weight / total) };
  }
}

/** How many of `count` pilots this tolerance needs. */
export function pilotsFor(tolerance: number, count: number): number {
  return Math.ceil(count * Math.min(1, Math.max(PILOTS.fewest, Math.log(tolerance) / Math.log(PILOTS.fullAt))));
}
