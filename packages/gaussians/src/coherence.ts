// The Gaussians of a frame add up in phase, and the errors of cutting them off do not. So a sum that is stronger than
// its terms would be with random phases can be cut off closer by as much.
import type { Box } from '@frozenwave/core';
import { type GaussianSum, recordLength } from './gaussian-sum.js';

const PROBES = 3;
/** In widths, squared: Gaussians further from a probe hardly change it. */
const REACH = 7;
/** For each dimension. A finer frame gains more, but then its errors add up in phase as well. */
const MOST_GAIN = 2.3;

/** |sum of the terms|^2 / sum of |term|^2, at the centre of the Gaussian whose record starts at `probe`. */
function squaredGainAt({ records, dimension, width, count }: GaussianSum, probe: number, scale: number): number {
  const length = recordLength(dimension);
  const inverse = 1 / (width * width);
  const tally = new Float64Array(3);
  for (let at = 0; at < count * length; at += length) {
    let squared = 0;
    let phase = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = records[probe + axis] - records[at + axis];
      squared += offset * offset * inverse;
      phase += offset * records[at + dimension + axis];
    }
    if (squared > REACH) continue;
    const height = Math.exp(-squared / 2) / scale;
    const re = height * records[at + length - 2];
    const im = height * records[at + length - 1];
    const cos = Math.cos(phase);
    const sin = Math.sin(phase);
    tally[0] += re * cos - im * sin;
    tally[1] += re * sin + im * cos;
    tally[2] += re * re + im * im;
  }
  return (tally[0] * tally[0] + tally[1] * tally[1]) / tally[2];
}

/** The running total of |weight / scale|^2. */
function runningEnergy({ records, dimension, count }: GaussianSum, scale: number): Float64Array {
  const length = recordLength(dimension);
  const totals = new Float64Array(count + 1);
  for (let index = 1; index <= count; index++) {
    const re = records[index * length - 2] / scale;
    const im = records[index * length - 1] / scale;
    totals[index] = totals[index - 1] + re * re + im * im;
  }
  return totals;
}

/**
 * A cautious estimate, at least 1, of the sum's norm in the box over that of its terms with random phases: the median
 * at the centres of a few Gaussians, drawn by energy. `scale` is the size of a large weight.
 */
export function coherence(sum: GaussianSum, box: Box, scale: number): number {
  const totals = runningEnergy(sum, scale);
  const gains: number[] = [];
  for (let probe = 0, index = 0; probe < PROBES; probe++) {
    while (totals[index + 1] < (totals[sum.count] * (probe + 0.5)) / PROBES) index++;
    const at = index * recordLength(sum.dimension);
    const inside = box.min.every(
      (low, axis) => sum.records[at + axis] >= low && sum.records[at + axis] <= box.max[axis],
    );
    gains.push((inside && squaredGainAt(sum, at, scale)) || 1);
  }
  const median = gains.sort((a, b) => a - b)[PROBES >> 1];
  return Math.min(MOST_GAIN ** sum.dimension, Math.max(1, Math.sqrt(median)));
}
