// Data that start within a rough medium are no smooth wave of it. Where the medium varies with the wavenumber q, a wave k
// carries sidebands K = k +- q. The data lack them, so free waves of those wavenumbers start too, with higher frequencies.
// To first order their spectrum is that of (L - mean L) u, over the gap between the eigenvalues at K and at k.
import {
  boxSides,
  type ComplexArray,
  fft,
  gridPoints,
  type InitialData,
  nextPowerOfTwo,
  quantileRange,
  rangeOf,
} from '@frozenwave/core';
import { densityOf, dot } from '../occupancy.js';
import { entryOf, type Sampler } from '../operator.js';

/** By dimension: how many times the data's wavenumber the lines resolve, and their most points. */
const RESOLVED = [64, 16, 16];
const MOST_POINTS = [2 ** 16, 2 ** 12, 2 ** 12];

export interface Sidebands {
  /** Their norm, relative to that of the data. */
  readonly size: number;
  /** The wavenumber above which lies `fraction` of the data's norm; 0 if they are smaller. */
  wavenumberAt(fraction: number): number;
}

function moduliOf(values: ComplexArray, factor: (index: number) => number): Float64Array {
  const spectrum = values.map((value, i) => value * factor(i >> 1));
  fft(spectrum, [values.length / 2]);
  return densityOf([spectrum], [1]).map(Math.sqrt);
}

/** Counts those above the data's `highest` wavenumber, on lines through `points` at which they are large. */
export function sidebandsOf(
  initial: InitialData,
  sample: Sampler,
  points: readonly number[][],
  typical: number,
  highest: number,
): Sidebands {
  const { support } = initial;
  const dimension = support.min.length;
  const lines = points.flatMap((point) => (initial.components ?? [initial]).map((part) => [point, part] as const));
  const spectra = boxSides(support).map((side, axis) => {
    const length = Math.min(
      MOST_POINTS[dimension - 1],
      nextPowerOfTwo((RESOLVED[dimension - 1] * highest * side) / Math.PI),
    );
    const step = (2 * Math.PI * (length - 1)) / (length * side);
    const energies = new Float64Array(length / 2 + 1);
    let total = 0;
    for (const [through, component] of lines) {
      const grid = {
        min: through.with(axis, support.min[axis]),
        max: through.with(axis, support.max[axis]),
        points: through.map(() => 1).with(axis, length),
      };
      const data = component.sample(grid);
      const u = dot(data.u, data.u) > 0 ? data.u : data.ut;
      const [density, own] = [densityOf([u]), moduliOf(u, () => 1)];
      if (!density.some((value) => value > 0)) continue;
      const { weight, stiffness, potential } = sample(gridPoints(grid));
      // A solid's component feels vp along its own axis, and vs across it. See solid/enclosed.ts.
      const entry = initial.components ? Number(component !== initial.components[axis]) : axis;
      const along = entryOf(stiffness, entry, entry);
      const [meanWeight, meanStiffness] = [dot(weight, density), dot(along, density)];
      // Each coefficient's change, and the factor that it takes in L at the wavenumber K.
      const parts = [
        [weight, () => typical ** 2 / meanWeight],
        [along, (K: number) => (typical * K) / meanStiffness],
        [potential, () => 1 / (meanWeight * meanStiffness)],
      ] as const;
      for (const [values, factor] of parts) {
        if (!values || values.every((value) => value === values[0])) continue;
        const mean = dot(values, density);
        const change = Math.max(...rangeOf(values).map((value) => Math.abs(value - mean)));
        moduliOf(u, (i) => values[i] - mean).forEach((modulus, mode) => {
          const bin = Math.min(mode, length - mode);
          // What the data's own tail can explain is not the medium's doing.
          const excess = modulus - change * own[mode];
          if (excess > 0 && bin * step > highest)
            energies[bin] += ((excess * factor(bin * step)) / ((bin * step) ** 2 - typical ** 2)) ** 2;
        });
      }
      total += dot(own, own);
    }
    return { step, energies: energies.map((energy) => energy / total || 0) };
  });
  return {
    size: Math.sqrt(spectra.reduce((sum, { energies }) => energies.reduce((all, energy) => all + energy, sum), 0)),
    wavenumberAt: (fraction) =>
      Math.hypot(...spectra.map(({ step, energies }) => step * (1 + quantileRange(energies, fraction ** 2)[1]))),
  };
}
