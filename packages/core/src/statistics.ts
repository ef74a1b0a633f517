// Ranges, marginals and quantiles of sampled values.
import { product } from './geometry.js';

/** NaN is passed over. */
export function rangeOf(values: ArrayLike<number>): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** For each axis, the density (in C order) summed over all the other axes. */
export function marginalsOf(density: Float64Array, shape: readonly number[]): Float64Array[] {
  return shape.map((length, axis) => {
    const marginal = new Float64Array(length);
    const stride = product(shape.slice(axis + 1));
    for (let at = 0; at < density.length;)
      for (let index = 0; index < length; index++)
        for (const end = at + stride; at < end; at++) marginal[index] += density[at];
    return marginal;
  });
}

/** The first and last bins that leave out a mass of at most `tail` on each side. They cross if nothing is left. */
export function quantileRange(masses: ArrayLike<number>, tail: number): [first: number, last: number] {
  let [first, last] = [0, masses.length - 1];
  for (let sum = masses[first]; sum <= tail;) sum += masses[++first];
  for (let sum = masses[last]; sum <= tail;) sum += masses[--last];
  return [first, last];
}
