// Points of a grid, or modes of it, drawn where some data live.
import type { ComplexArray, Points } from '@frozenwave/core';

/** Flat indices, each with the weight of an error there. */
export interface Picks {
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

export const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Running sums of the square roots of the sizes. Drawing by them reaches well into the tails of the data. */
export function cumulativeWeights(values: ComplexArray): Float64Array {
  const sums = new Float64Array(values.length / 2);
  for (let i = 0, total = 0; i < sums.length; i++)
    sums[i] = total += Math.sqrt(Math.abs(values[2 * i]) + Math.abs(values[2 * i + 1]));
  return sums;
}

export function draw(sums: Float64Array, count: number): Picks {
  const drawn = new Set<number>();
  for (let pick = 0; pick < count; pick++) {
    const target = ((pick + (((pick + 1) * GOLDEN) % 1)) / count) * sums[sums.length - 1];
    let [low, high] = [0, sums.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] < target) low = middle + 1;
      else high = middle;
    }
    drawn.add(low);
  }
  const indices = [...drawn];
  const weights = indices.map((index) => sums[index] - (sums[index - 1] ?? 0));
  const largest = Math.max(...weights);
  return { indices, weights: weights.map((weight) => weight / largest) };
}

/** The points of a product of axes that have these flat indices. */
export function pointsAt(axes: readonly Float64Array[], indices: readonly number[]): Points {
  const count = indices.length;
  const coordinates = new Float64Array(count * axes.length);
  for (let axis = axes.length - 1, stride = 1; axis >= 0; stride *= axes[axis--].length)
    for (let i = 0; i < count; i++)
      coordinates[axis * count + i] = axes[axis][Math.floor(indices[i] / stride) % axes[axis].length];
  return { count, coordinates };
}

/** `count` of them from the flat index `first` on, into `coordinates`. The lengths of the axes are powers of two. */
export function pointRun(
  axes: readonly Float64Array[],
  first: number,
  count: number,
  coordinates: Float64Array,
): Points {
  for (let axis = axes.length - 1, shift = 0; axis >= 0; shift += Math.log2(axes[axis--].length) | 0) {
    const values = axes[axis];
    const mask = values.length - 1;
    for (let i = 0; i < count; i++) coordinates[axis * count + i] = values[((first + i) >> shift) & mask];
  }
  return { count, coordinates };
}
