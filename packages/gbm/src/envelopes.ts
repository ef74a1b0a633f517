// The data as envelopes, u = sum over the branches of A exp(i theta), and what a lattice of beams makes of them.
import {
  type ComplexArray,
  type Equation,
  type Grid,
  gridAxis,
  gridSpacing,
  type Points,
  product,
  type WkbForm,
} from '@frozenwave/core';
import { splitWkb, type WkbSplit } from '@frozenwave/rays';

export interface Wave {
  readonly equation: Equation;
  readonly wkb: WkbForm;
}

export function envelopesAt({ equation, wkb }: Wave, points: Points): WkbSplit {
  return splitWkb(equation, wkb, points, wkb.envelopes(points));
}

/** |A|^2 at each point, summed over the arrays. */
export function powerOf(amplitudes: readonly ComplexArray[]): Float64Array {
  const power = new Float64Array(amplitudes[0].length / 2);
  for (const values of amplitudes) for (let i = 0; i < values.length; i++) power[i >> 1] += values[i] ** 2;
  return power;
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** The least value to keep if those left out may add up to `fraction` of the whole. */
export function keepFrom(power: Float64Array, fraction: number): number {
  let allowed = fraction * total(power);
  // Values this small go whatever the others are, which spares sorting them.
  const tiny = allowed / power.length;
  const rest = new Float64Array(power.length);
  let count = 0;
  for (let i = 0; i < power.length; i++) {
    if (power[i] > tiny) rest[count++] = power[i];
    else allowed -= power[i];
  }
  return (
    rest
      .subarray(0, count)
      .sort()
      .find((value) => (allowed -= value) < 0) ?? Infinity
  );
}

export function relativeDistance(got: readonly ComplexArray[], wanted: readonly ComplexArray[]): number {
  let [miss, norm] = [0, 0];
  for (const [branch, values] of wanted.entries()) {
    for (let i = 0; i < values.length; i++) {
      miss += (got[branch][i] - values[i]) ** 2;
      norm += values[i] ** 2;
    }
  }
  return Math.sqrt(miss / norm);
}

/** The envelope on `target` of beams of this width that carry `values` on `lattice`. */
export function blurred(values: ComplexArray, lattice: Grid, target: Grid, width: number): ComplexArray {
  const shape = [...lattice.points];
  gridSpacing(lattice).forEach((step, axis) => {
    const [centres, places] = [gridAxis(lattice, axis), gridAxis(target, axis)];
    const [outer, inner] = [product(shape.slice(0, axis)), 2 * product(shape.slice(axis + 1))];
    const out = new Float64Array(outer * places.length * inner);
    places.forEach((x, place) => {
      const last = Math.min(centres.length - 1, (x + 8 * width - centres[0]) / step);
      for (let j = Math.max(0, Math.ceil((x - 8 * width - centres[0]) / step)); j <= last; j++) {
        const weight = (step * Math.exp(-0.5 * ((x - centres[j]) / width) ** 2)) / (width * Math.sqrt(2 * Math.PI));
        for (let block = 0; block < outer; block++) {
          const from = (block * centres.length + j) * inner;
          const to = (block * places.length + place) * inner;
          for (let i = 0; i < inner; i++) out[to + i] += weight * values[from + i];
        }
      }
    });
    [values, shape[axis]] = [out, places.length];
  });
  return values;
}
