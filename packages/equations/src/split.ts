// u+- = (u +- i L^(-1/2) u_t) / 2. With B = sum a_r(x) b_r(D), which has the symbol omega^(-1/2), the product B B* is
// self-adjoint, so it has no first-order error: L^(-1/2) = m B B* / m to second order in the wavelength.
import { type BandSamples, brief, type BuildContext, type ComplexArray, fft, isZero } from '@frozenwave/core';
import type { PointwiseSymbol } from './pointwise-symbol.js';
import { separate, type Separation } from './separation.js';

/** Where omega^(-1/2) is this many times its value at the peak of the data, omega is a rounded zero. */
const SINGULAR_RATIO = 1e6;
/** Where the data are negligible, a factor may be this many times its largest value where they are not. */
const GAIN_HEADROOM = 16;

const sizeAt = (values: ComplexArray, i: number): number => Math.abs(values[2 * i]) + Math.abs(values[2 * i + 1]);

/** Sets m to 0 where the medium is invalid, and gives the index of the largest rate elsewhere. */
function peakOfValid(rate: ComplexArray, root: Float64Array, amplitude: Float64Array): number {
  let peak = 0;
  let largest = 0;
  for (let i = 0; i < root.length; i++) {
    if (!(root[i] > 0 && amplitude[i] > 0 && amplitude[i] < Infinity)) amplitude[i] = 0;
    else if (sizeAt(rate, i) > largest) largest = sizeAt(rate, (peak = i));
  }
  return peak;
}

/** Lowers the factors, so that root times factor nowhere far exceeds its values where the rate is above `negligible`. */
function limitGain(factors: Float64Array, root: Float64Array, rate: ComplexArray, negligible: number): void {
  let most = 0;
  for (let i = 0; i < root.length; i++)
    if (root[i] * factors[i] > most && sizeAt(rate, i) >= negligible) most = root[i] * factors[i];
  most *= GAIN_HEADROOM;
  for (let i = 0; i < root.length; i++) if (root[i] * factors[i] > most) factors[i] = most / root[i];
}

/**
 * The factors 1 / m before B* and m after B. Both are 0 where the medium is invalid, and limited where the data are
 * negligible: near a zero of the speed they would raise tails and rounding noise above the wave itself.
 */
function outerFactors(rate: ComplexArray, { amplitude, spatial }: Separation, tolerance: number): Float64Array[] {
  const root = spatial[0];
  const peak = peakOfValid(rate, root, amplitude);
  const singular = SINGULAR_RATIO * root[peak];
  const inverse = new Float64Array(root.length);
  for (let i = 0; i < root.length; i++) {
    if (root[i] > singular) amplitude[i] = 0;
    if (amplitude[i] > 0) inverse[i] = 1 / amplitude[i];
  }
  const negligible = sizeAt(rate, peak) * Math.max(1e-3 * tolerance, 1e-14);
  limitGain(inverse, root, rate, negligible);
  limitGain(amplitude, root, rate, negligible);
  return [inverse, amplitude];
}

/** out = f g values, for real f and g. */
function multiply(out: ComplexArray, values: ComplexArray, f: Float64Array, g?: Float64Array): void {
  for (let i = 0; i < f.length; i++) {
    const factor = g ? f[i] * g[i] : f[i];
    out[2 * i] = factor * values[2 * i];
    out[2 * i + 1] = factor * values[2 * i + 1];
  }
}

/** out += f values. */
function accumulate(out: ComplexArray, values: ComplexArray, f: Float64Array): void {
  for (let i = 0; i < f.length; i++) {
    out[2 * i] += f[i] * values[2 * i];
    out[2 * i + 1] += f[i] * values[2 * i + 1];
  }
}

/** L^(-1/2) u_t, at one pair of transforms for each term. */
function inverseRoot({ ut, grid }: BandSamples, separation: Separation, tolerance: number): ComplexArray {
  const { spatial, spectral } = separation;
  const [before, after] = outerFactors(ut, separation, tolerance);
  const work = new Float64Array(ut.length);
  if (spatial.length === 1) {
    multiply(work, ut, spatial[0], before);
    fft(work, grid.points);
    multiply(work, work, spectral[0], spectral[0]);
    fft(work, grid.points, true);
    multiply(work, work, spatial[0], after);
    return work;
  }

  const [spectrum, result] = [new Float64Array(ut.length), new Float64Array(ut.length)];
  spatial.forEach((a, term) => {
    multiply(work, ut, a, before);
    fft(work, grid.points);
    accumulate(spectrum, work, spectral[term]);
  });
  spatial.forEach((a, term) => {
    multiply(work, spectrum, spectral[term]);
    fft(work, grid.points, true);
    accumulate(result, work, a);
  });
  multiply(result, result, after);
  return result;
}

/** The parts of u on the branches +omega and -omega. */
export function splitInTwo(
  symbol: PointwiseSymbol,
  data: BandSamples,
  tolerance: number,
  context: BuildContext,
): ComplexArray[] {
  const { u, ut } = data;
  const separation = isZero(ut) ? undefined : separate(symbol, data, Math.max(tolerance / 4, 1e-12));
  if (separation && separation.error > tolerance)
    context.warn(
      'split',
      `The split into two branches is accurate to ${brief(separation.error)}, not to ${brief(tolerance)}: the symbol varies ` +
        'too much with both position and direction across the data. Loosen the tolerance, or solve for parts of the data in turn.',
    );
  if (separation?.spatial.length === 0)
    context.warn(
      'split',
      'The frequency is nowhere above zero on the data, so u_t is left out. Check the Hamiltonian and the medium.',
    );
  const forward = separation?.spatial.length ? inverseRoot(data, separation, tolerance) : new Float64Array(u.length);
  const backward = new Float64Array(u.length);
  for (let i = 0; i < u.length; i += 2) {
    const re = -forward[i + 1];
    const im = forward[i];
    forward[i] = (u[i] + re) / 2;
    forward[i + 1] = (u[i + 1] + im) / 2;
    backward[i] = (u[i] - re) / 2;
    backward[i + 1] = (u[i + 1] - im) / 2;
  }
  return [forward, backward];
}
