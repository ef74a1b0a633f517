import { type ComplexArray, fftAxis, quantileRange } from '@frozenwave/core';

export type Interval = readonly [low: number, high: number];

/** Energy over evenly spaced bins, as fractions that add up to 1. Bin j is centred on first + j step. */
export interface Distribution {
  readonly first: number;
  readonly step: number;
  readonly fractions: Float64Array;
}

export function distribution(first: number, step: number, energy: Float64Array): Distribution {
  let total = 0;
  for (let bin = 0; bin < energy.length; bin++) total += energy[bin];
  return { first, step, fractions: total > 0 ? energy.map((part) => part / total) : energy };
}

/** The interval beyond each end of which lies at most half of `fraction`. */
export function centralInterval({ first, step, fractions }: Distribution, fraction: number): Interval {
  const [from, to] = quantileRange(fractions, fraction / 2);
  const low = Math.min(from, fractions.length - 1);
  const high = Math.max(low, to);
  return [first + (low - 0.5) * step, first + (high + 0.5) * step];
}

export function fractionOutside({ first, step, fractions }: Distribution, [low, high]: Interval): number {
  let fraction = 0;
  for (let bin = 0; bin < fractions.length; bin++)
    if (first + bin * step < low || first + bin * step > high) fraction += fractions[bin];
  return fraction;
}

/** Transforms lines of `length` values, one after another, in place. */
export function transformLines(lines: ComplexArray, length: number): ComplexArray {
  fftAxis(lines, [lines.length / 2 / length, length], 1);
  return lines;
}

/** Adds the energy of transformed lines to `energy`, whose bins run from the lowest wavenumber to the highest. */
export function addEnergy(modes: ComplexArray, energy: Float64Array): void {
  const { length } = energy;
  for (let at = 0; 2 * at < modes.length; at++)
    energy[(at + length / 2) & (length - 1)] += modes[2 * at] * modes[2 * at] + modes[2 * at + 1] * modes[2 * at + 1];
}

/** The distribution over wavenumber of an energy from `addEnergy`, for samples that lie `spacing` apart. */
export function spectrum(energy: Float64Array, spacing: number): Distribution {
  return distribution(-Math.PI / spacing, (2 * Math.PI) / (spacing * energy.length), energy);
}
