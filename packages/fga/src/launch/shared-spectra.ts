// The shots of a survey share their wavelet, and the elements of an array share it up to a delay and a weight.
import type { Problem, Wavelet } from '@frozenwave/core';
import { type SourceSpectrum, spanOf, spectrumOf } from './spectrum.js';

/** The latest few of each wavelet. */
const kept = new WeakMap<Wavelet, Map<string, SourceSpectrum | undefined>>();
const MOST_KEPT = 4;

/** weight exp(i omega delay) times the spectrum. */
function delayed(spectrum: SourceSpectrum, delay: number, weight: number): SourceSpectrum {
  const { period, damping, firstBin, onset, end } = spectrum;
  const [weights, size] = [spectrum.weights.slice(), weight * Math.exp(-damping * delay)];
  for (let at = 0; at < weights.length; at += 2) {
    const angle = (2 * Math.PI * (firstBin + at / 2) * delay) / period;
    const [re, im, cos, sin] = [weights[at], weights[at + 1], size * Math.cos(angle), size * Math.sin(angle)];
    [weights[at], weights[at + 1]] = [re * cos - im * sin, re * sin + im * cos];
  }
  return { ...spectrum, weights, onset: onset + delay, end: end + delay };
}

/** As `spectrumOf`. An element that lies whole within the run takes that of its base, moved to start at t = 0. */
export function sharedSpectrumOf(
  wavelet: Wavelet,
  problem: Problem,
  tolerance: number,
  ofRate: boolean,
): SourceSpectrum | undefined {
  const [start, stop] = spanOf(wavelet, tolerance);
  const base = start >= 0 && stop <= problem.duration && wavelet.base?.weight ? wavelet.base : undefined;
  const [shared, key] = [
    base?.wavelet ?? wavelet,
    [problem.dimension, problem.duration, problem.receivers?.step, tolerance, ofRate, !base].join(),
  ];
  const known = kept.get(shared) ?? kept.set(shared, new Map()).get(shared)!;
  if (!known.has(key)) {
    if (known.size === MOST_KEPT) known.clear();
    const lead = base ? spanOf(shared, tolerance)[0] : 0;
    const moved: Wavelet = {
      value: (time) => shared.value(time + lead),
      span: (level) => shared.span(level).map((time) => time - lead) as [number, number],
      highestFrequency: (level) => shared.highestFrequency(level),
    };
    known.set(key, spectrumOf(moved, problem, tolerance, ofRate));
  }
  const spectrum = known.get(key);
  return spectrum && base ? delayed(spectrum, start, base.weight) : spectrum;
}
