import {
  type BandSamples,
  type Box,
  boxCentre,
  fft,
  gridPoints,
  gridSpacing,
  growBox,
  nextPowerOfTwo,
  type Points,
  product,
} from '@frozenwave/core';
import { deviationsTo } from './gabor.js';
import { checkSampleCount, forEachModeRow, type Profile, type Sampled, wavenumbersOf } from './packet.js';
import { padAxis, resampleAxis } from './resample.js';

/** The filter is exp(-x) times this many terms of the series of exp(x), with x = TERMS (k / cut)^2. */
const TERMS = 6;

/** Flat below the cut, a half at it, and with Gaussian tails in both space and wavenumber. */
function lowPass(x: number): number {
  let sum = 1;
  for (let term = TERMS - 1; term > 0; term--) sum = 1 + (sum * x) / term;
  return sum * Math.exp(-x);
}

/** Whether so much of the energy lies at low wavenumbers that no one width suits it all. */
export function isBroad({ radial }: Profile, tolerance: number): boolean {
  const [lowest] = radial.range(Math.min(0.01, Math.max(1e-6, (3 * tolerance) ** 2)));
  return lowest <= radial.range(0.5)[0] / 4;
}

/** The wavenumber at which to part the top octave from the rest. */
export function octaveCut({ radial }: Profile): number {
  return radial.range(0.1)[1] / 2.5 || radial.places[1];
}

function divide(field: Sampled, cut: number, lengths: readonly number[]): { high: Sampled; low: Sampled } {
  const low = { ...field, values: field.values.slice() };
  fft(low.values, low.grid.points);
  const wavenumbers = wavenumbersOf(field);
  const [last, size] = [wavenumbers[wavenumbers.length - 1], 2 * product(field.grid.points)];
  forEachModeRow(wavenumbers, (offset, squared) => {
    for (let column = 0, at = offset; column < last.length; column++, at += 2) {
      const x = (TERMS * (squared + last[column] ** 2)) / (cut * cut);
      const gain = x > 50 ? 0 : lowPass(x);
      for (let component = at; component < low.values.length; component += size) {
        low.values[component] *= gain;
        low.values[component + 1] *= gain;
      }
    }
  });
  fft(low.values, low.grid.points, true);
  return {
    high: { ...field, values: field.values.map((value, i) => value - low.values[i]) },
    low: lengths.reduce<Sampled>((part, length, axis) => resampleAxis(part, axis, length, 0), low),
  };
}

/** The wavenumber above which the filter passes less than `level`. */
export const highestPassed = (cut: number, level: number): number => cut * (1 + 0.25 * deviationsTo(level));

/** The box that the data fill once the filter's tails are added, down to `level`. */
export function filteredBox({ space }: Profile, cut: number, level: number): Box {
  const ranges = space.map((along) => along.range(1e-3));
  const tail = (Math.sqrt(2 * TERMS) * (deviationsTo(level) + 0.5)) / cut;
  return growBox({ min: ranges.map(([low]) => low), max: ranges.map(([, high]) => high) }, tail);
}

/** One level of a Laplacian pyramid: the data above the cut, and the rest on a coarser grid. They add up to the data. */
export function splitOctave(
  data: BandSamples,
  box: Box,
  cut: number,
  level: number,
): { high: BandSamples; low: BandSamples } {
  const { grid, carrier } = data;
  const spacing = gridSpacing(grid);
  const padded = boxCentre(grid).map((middle, axis) => {
    const half = Math.max(box.max[axis] - middle, middle - box.min[axis]);
    return Math.max(grid.points[axis], nextPowerOfTwo((2 * half) / spacing[axis]));
  });
  checkSampleCount(padded, 'initial');
  const highest = highestPassed(cut, level);
  const coarse = padded.map((length, axis) =>
    nextPowerOfTwo(Math.max(8, (highest * length * spacing[axis]) / Math.PI)),
  );

  const [u, ut] = [data.u, data.ut].map((values) => {
    const field = padded.reduce<Sampled>((part, length, axis) => padAxis(part, axis, length), {
      grid,
      carrier,
      values,
    });
    return divide(field, cut, coarse);
  });
  const paired = (a: Sampled, b: Sampled): BandSamples => ({
    grid: a.grid,
    carrier: a.carrier,
    u: a.values,
    ut: b.values,
  });
  return { high: paired(u.high, ut.high), low: paired(u.low, ut.low) };
}

/**
 * The mode of frequency 0 is the integral of u_t / m^2, and where m varies the filter leaves some of it in the high part,
 * whose rays would lose it. This moves it to the low part, as a bump at `centre` whose wavenumbers lie below the cut.
 */
export function moveMean(
  { high, low }: { high: BandSamples; low: BandSamples },
  weightAt: (points: Points) => Float64Array,
  centre: readonly number[],
  cut: number,
): void {
  const [fine, coarse] = [high, low].map(({ grid }) => gridPoints(grid));
  const [bump, coarseBump] = [fine, coarse].map(({ count, coordinates }) => {
    const exponents = new Float64Array(count);
    coordinates.forEach((x, i) => (exponents[i % count] -= ((cut * (x - centre[Math.floor(i / count)])) / 4) ** 2));
    return exponents.map(Math.exp);
  });
  const weights = weightAt(fine);
  const volume = weights.reduce((sum, weight, i) => sum + weight * bump[i], 0);
  for (const part of [0, 1]) {
    const height = weights.reduce((sum, weight, i) => sum + weight * high.ut[2 * i + part], 0) / volume;
    bump.forEach((value, i) => (high.ut[2 * i + part] -= height * value));
    coarseBump.forEach((value, i) => (low.ut[2 * i + part] += height * value));
  }
}
