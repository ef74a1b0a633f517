// A wavelet as the fan uses it. Its frequencies lie a little above the real axis, which damps what the period wraps round.
import {
  fftAxis,
  LimitError,
  nextPowerOfTwo,
  brief,
  type Problem,
  quantileRange,
  type Wavelet,
} from '@frozenwave/core';
import { BUDGET } from '../plan/tuning.js';

export interface SourceSpectrum {
  /** Bin n has omega = 2 pi n / period + i damping. The period is a power of two times the traces' step. */
  readonly period: number;
  readonly damping: number;
  readonly firstBin: number;
  /** Complex. The field is the real part of the sum over bins of this, exp(-i omega t), and the sum of the beams. */
  readonly weights: Float64Array;
  /** The wavelet lasts from `onset` to `end`. */
  readonly onset: number;
  readonly end: number;
  /** Beams count up to the imaginary delay `reach`, and while omega times that delay is below `decay`. */
  readonly reach: number;
  readonly decay: number;
  /** A beam's signal lasts this much longer than the wavelet, at either end. It may be Infinity. */
  readonly tail: number;
  /** The field's energy, as fractions at a few frequencies, and their root mean square. */
  readonly band: readonly { readonly frequency: number; readonly energy: number }[];
  readonly meanFrequency: number;
}

const MOST_SAMPLES = 2 ** 23;
const BANDS_AN_OCTAVE = 4;
/** A wavelet that outlasts the run fades out in as long again, by erfc over so many standard deviations each way. */
const FADE = 6;
/** With a tail that lasts, the period is so many times longer, so that undoing the damping magnifies no error by much. */
const LONG_TAIL_PERIODS = 4;

/** A smooth step from 1 to 0, as x goes from 0 to 1. The logistic of a cubic stands for erfc. */
function fade(x: number): number {
  const z = FADE * (2 * x - 1);
  return x <= 0 ? 1 : 1 / (1 + Math.exp(1.6 * z + 0.07 * z ** 3));
}

/** The times between which the wavelet counts. */
export const spanOf = (wavelet: Wavelet, tolerance: number) => wavelet.span(BUDGET.tail * tolerance * BUDGET.tail);

/** Nothing for a source that is silent during the run. A moment radiates the wavelet's derivative, `ofRate`. */
export function spectrumOf(
  wavelet: Wavelet,
  problem: Problem,
  tolerance: number,
  ofRate = false,
): SourceSpectrum | undefined {
  const { dimension: d, duration, receivers } = problem;
  const level = BUDGET.tail * tolerance;
  const [start, stop] = spanOf(wavelet, tolerance);
  const [onset, end] = [Math.max(0, start), Math.min(stop, 2 * duration)];
  if (!(onset < Math.min(end, duration))) return undefined;
  const highest =
    wavelet.highestFrequency(ofRate ? level * BUDGET.tail : level) + (stop > end ? (2 * FADE ** 2) / duration : 0);
  const unit = receivers?.step ?? duration;
  const shortest = unit * nextPowerOfTwo((2 * duration + end - onset) / unit);

  const transform = (period: number, damping: number) => {
    const length = nextPowerOfTwo((1.5 * highest * period) / Math.PI);
    if (length > MOST_SAMPLES)
      throw new LimitError(
        'fga.launch',
        `a fan needs ${brief(length)} frequencies here, past the limit of ${brief(MOST_SAMPLES)}. Use the lattice.`,
      );
    const [values, step] = [new Float64Array(2 * length), period / length];
    for (let n = Math.floor(onset / step); n <= Math.ceil(end / step); n++) {
      const time = n * step;
      values[2 * (n % length)] +=
        (n > 0 ? 1 : 0.5) *
        wavelet.value(time) *
        Math.exp(-damping * time) *
        (stop > end ? fade(time / duration - 1) : 1);
    }
    fftAxis(values, [length], 0, true);
    for (let at = 0; ofRate && at < length; at += 2) {
      const [re, im, frequency] = [values[at], values[at + 1], (Math.PI * at) / period];
      values[at] = damping * re + frequency * im;
      values[at + 1] = damping * im - frequency * re;
    }
    const sizeOf = (bin: number): number => Math.hypot((2 * Math.PI * bin) / period, damping);
    // Far from the source, Green's function goes as omega^((d - 3) / 2).
    const energies = new Float64Array(length / 2).map(
      (_, bin) => (values[2 * bin] ** 2 + values[2 * bin + 1] ** 2) * sizeOf(bin) ** (d - 3),
    );
    const total = energies.reduce((sum, energy) => sum + energy);
    return { period, damping, values, sizeOf, energies: energies.map((energy) => energy / total) };
  };

  let spectrum = transform(shortest, 1 / shortest);
  if (!Number.isFinite(spectrum.energies[0])) return undefined;
  const band = bandOf(spectrum.energies, spectrum.sizeOf);
  // What is lost by leaving out the beams past an imaginary delay s: exp(-omega s) in 3-D, and erfc(sqrt(omega s)) in 2-D.
  const lost = (s: number): number =>
    band.reduce(
      (sum, { frequency: w, energy }) => sum + (energy * Math.exp(-2 * w * s)) / (d === 2 ? 1 + Math.PI * w * s : 1),
      0,
    );
  let reach = 1 / highest;
  while (lost(reach) > (BUDGET.packet * tolerance) ** 2 / 2) reach *= 2 ** (1 / BANDS_AN_OCTAVE);
  const tail = reach < duration / 2 ? reach : Infinity;
  if (tail === Infinity) {
    const period = LONG_TAIL_PERIODS * shortest;
    spectrum = transform(period, Math.max(1, Math.log(Math.sqrt(lost(duration / 2)) / level) + 1) / period);
  }

  const { period, damping, values, energies } = spectrum;
  const [firstBin, lastBin] = quantileRange(energies, (level * Math.exp(-damping * duration)) ** 2);
  const weights = new Float64Array(2 * (lastBin - firstBin + 1));
  for (let bin = firstBin, at = 0; bin <= lastBin; bin++, at += 2) {
    // i (2 pi)^(1 - d) omega^(d - 2), which is twice the fan's factor since negative frequencies are left out.
    const frequency = (2 * Math.PI * bin) / period;
    const scale = (2 * Math.PI) ** (1 - d) * (bin > 0 ? 1 : 0.5) * (d === 1 ? spectrum.sizeOf(bin) ** -2 : 1);
    const [re, im] = d === 2 ? [0, scale] : [(d === 1 ? 1 : -1) * damping * scale, frequency * scale];
    weights[at] = re * values[2 * bin] - im * values[2 * bin + 1];
    weights[at + 1] = re * values[2 * bin + 1] + im * values[2 * bin];
  }
  const meanFrequency = Math.sqrt(band.reduce((sum, { frequency, energy }) => sum + energy * frequency ** 2, 0));
  return { period, damping, firstBin, weights, onset, end, reach, decay: -Math.log(level), tail, band, meanFrequency };
}

function bandOf(energies: Float64Array, frequencyOf: (bin: number) => number): SourceSpectrum['band'] {
  const band: { frequency: number; energy: number }[] = [];
  for (
    let first = 0, end = 1;
    first < energies.length;
    first = end, end = Math.ceil(end * 2 ** (1 / BANDS_AN_OCTAVE))
  ) {
    let [energy, moment] = [0, 0];
    for (let bin = first; bin < Math.min(end, energies.length); bin++) {
      energy += energies[bin];
      moment += energies[bin] * frequencyOf(bin);
    }
    if (energy > 0) band.push({ frequency: moment / energy, energy });
  }
  return band;
}
