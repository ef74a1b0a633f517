// u+- = (u +- i L^(-1/2) u_t) / 2. With B = sum a_r(x) b_r(D), which has the symbol omega^(-1/2), the product B B* is
// self-adjoint, so it has no first-order error: L^(-1/2) = m B B* / m to second order in the wavelength.
import { type BandSamples, brief, type BuildContext, type ComplexArray, fft } from '@frozenwave/core';
import type { PointwiseSymbol } from './pointwise-symbol.js';
import { separate, type Separation } from './separation.js';

/** Where omega^(-1/2) is this many times its value at the peak of the data, omega is a rounded zero. */
const SINGULAR_RATIO = 1e6;
/** Where the data are negligible, a factor may be this many times its largest value where they are not. */
const GAIN_HEADROOM = 16;

/**
 * The factors 1 / m before B* and m after B. Both are 0 where the medium is invalid, and limited where the data are
 * negligible: near a zero of the speed they would raise tails and rounding noise above the wave itself.
 */
function outerFactors(rate: ComplexArray, { amplitude, spatial }: Separation, tolerance: number): Float64Array[] {
  const root = spatial[0];
  const size = (i: number): number => Math.abs(rate[2 * i]) + Math.abs(rate[2 * i + 1]);
  const before = new Float64Array(root.length);
  const after = amplitude;
  let [peak, singular] = [0, 0];
  for (let i = 0; i < root.length; i++) {
    if (!(root[i] > 0 && after[i] > 0 && after[i] < Infinity)) after[i] = 0;
    else if (size(i) > peak) {
      peak = size(i);
      singular = SINGULAR_RATIO * root[i];
    }
  }

  const negligible = peak * Math.max(1e-3 * tolerance, 1e-14);
  let [mostBefore, mostAfter] = [0, 0];
  for (let i = 0; i < root.length; i++) {
    if (root[i] > singular) after[i] = 0;
    if (after[i] === 0) continue;
    before[i] = 1 / after[i];
    if (size(i) < negligible) continue;
    mostBefore = Math.max(mostBefore, GAIN_HEADROOM * root[i] * before[i]);
    mostAfter = Math.max(mostAfter, GAIN_HEADROOM * root[i] * after[i]);
  }
  for (let i = 0; i < root.length; i++) {
    if (root[i] * before[i] > mostBefore) before[i] = mostBefore / root[i];
    if (root[i] * after[i] > mostAfter) after[i] = mostAfter / root[i];
  }
  return [before, after];
}

/** out = f g values, for real f and g. */
function multiply(out: ComplexArray, values: ComplexArray, f: Float64Array, g?: Float64Array): void {
  for (let i = 0; i < f.length; i++) {
    const factor = g ? f[i] * g[i] : f[i];
    out[2 * i] = factor * values[2 * i];
    out[2 * i + 1] = factor * values[2 * i + 1];
  }
}

/** out += f g values. */
function accumulate(out: ComplexArray, values: ComplexArray, f: Float64Array, g?: Float64Array): void {
  for (let i = 0; i < f.length; i++) {
    const factor = g ? f[i] * g[i] : f[i];
    out[2 * i] += factor * values[2 * i];
    out[2 * i + 1] += factor * values[2 * i + 1];
  }
}

/** L^(-1/2) u_t, at one pair of transforms for each term, and a spare array of the same length. */
function inverseRoot({ ut, grid }: BandSamples, separation: Separation, tolerance: number): ComplexArray[] {
  const { spatial, spectral } = separation;
  const [before, after] = outerFactors(ut, separation, tolerance);
  const work = new Float64Array(ut.length);
  const spectrum = new Float64Array(ut.length);
  spatial.forEach((a, term) => {
    multiply(work, ut, a, before);
    fft(work, grid.points);
    accumulate(spectrum, work, spectral[term]);
  });
  let result: ComplexArray | undefined;
  spatial.forEach((a, term) => {
    multiply(work, spectrum, spectral[term]);
    fft(work, grid.points, true);
    result ??= spatial.length === 1 ? spectrum.fill(0) : new Float64Array(ut.length);
    accumulate(result, work, a, after);
  });
  return [result ?? spectrum, work];
}

function isZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

/** The parts of u on the branches +omega and -omega. */
export function splitInTwo(
  symbol: PointwiseSymbol,
  data: BandSamples,
  tolerance: number,
  warn: BuildContext['warn'],
): ComplexArray[] {
  const { u, ut } = data;
  const separation = isZero(ut) ? undefined : separate(symbol, data, Math.max(tolerance / 4, 1e-12));
  if (separation && separation.error > tolerance)
    warn(
      'split',
      `The split into two branches is accurate to ${brief(separation.error)}, not to ${brief(tolerance)}: the symbol varies ` +
        'too much with both position and direction across the data. Loosen the tolerance, or solve for parts of the data in turn.',
    );
  const [forward, backward] = separation?.spatial.length
    ? inverseRoot(data, separation, tolerance)
    : [new Float64Array(u.length), new Float64Array(u.length)];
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
