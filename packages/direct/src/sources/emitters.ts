// Point sources on a mesh. A delta keeps the wavenumbers that its wavelet can excite, and tapers off above them.
// What that leaves out does not radiate: it is a near field, which exists only while the wavelet lasts.
import {
  brief,
  briefPoint,
  type ComplexArray,
  type Grid,
  gridSpacing,
  modeWavenumbers,
  pointsFrom,
  product,
  type Source,
} from '@frozenwave/core';
import type { Warner } from '../estimate.js';
import { localSymbol, type OperatorSamples, quadraticForm, type Sampler, stiffnessAt } from '../operator.js';
import { forEachNode } from './quadrature.js';
import { taper } from './taper.js';

/** The taper ends at this multiple of the wavelet's highest frequency. */
export const TAPER_END = 1.5;

export interface Emitter extends Source {
  /** When the wavelet acts. */
  readonly from: number;
  readonly to: number;
  /** Its highest angular frequency, and the highest wavenumber that this radiates at the source. */
  readonly frequency: number;
  readonly wavenumber: number;
  /** At the source, the squared frequency of a wave is k.metric.k. */
  readonly metric: readonly (readonly number[])[];
  /** The operator's weight at the source. */
  readonly weight: number;
  /** The tapered delta is negligible beyond this distance. */
  readonly footprint: number;
  /** The integral of the wavelet's square. */
  readonly energy: number;
}

/** The factor on a delta's modes, as a function of their frequency over the wavelet's highest. */
export function deltaFilter(fraction: number): (ratio: number) => number {
  const step = taper(-Math.log(fraction));
  return (ratio) => step((ratio - 1) / (TAPER_END - 1));
}

/** The radius of the tapered delta, in radians of the wavelet's highest frequency. */
export function footprintRadians(fraction: number): number {
  return (-2 * Math.log(fraction)) / (TAPER_END - 1);
}

function metricAt({ weight, stiffness }: OperatorSamples, index: number, dimension: number): number[][] {
  return stiffnessAt(stiffness, index, dimension).map((row) => row.map((entry) => entry * weight[index]));
}

/** Leaves out the sources that are silent from t = 0 on. */
export function emittersOf(sources: readonly Source[], sample: Sampler, fraction: number): Emitter[] {
  if (sources.length === 0) return [];
  const samples = sample(pointsFrom(sources.map(({ at }) => at)));
  const { smallest, largest } = localSymbol(samples);
  const emitters = sources.map((source, index) => {
    const { at, wavelet } = source;
    const [start, to] = wavelet.span(fraction / 10);
    const from = Math.max(0, start);
    const frequency = wavelet.highestFrequency(fraction);
    let energy = 0;
    if (to > from)
      forEachNode(from, to, frequency * (to - from), (t, weight) => (energy += weight * wavelet.value(t) ** 2));
    return {
      ...source,
      from,
      to,
      frequency,
      energy,
      wavenumber: frequency / Math.sqrt(smallest[index]),
      weight: samples.weight[index],
      metric: metricAt(samples, index, at.length),
      footprint: (footprintRadians(fraction) * Math.sqrt(largest[index])) / frequency,
    };
  });
  return emitters.filter(({ energy }) => energy > 0);
}

/** The Fourier coefficients of one source's tapered delta, on a periodic grid. */
export function deltaSpectrum(
  { at, metric, frequency }: Emitter,
  grid: Grid,
  filter: (ratio: number) => number,
): ComplexArray {
  const modes = at.map((_, axis) => modeWavenumbers(grid, axis, 0));
  let spectrum = Float64Array.of(1 / product(gridSpacing(grid)), 0);
  modes.forEach((along, axis) => {
    const angles = along.map((k) => -k * (at[axis] - grid.min[axis]));
    // A real field has no use for the Nyquist mode.
    const [cos, sin] = [Math.cos, Math.sin].map((part) =>
      angles.map(part).fill(0, along.length / 2, along.length / 2 + 1),
    );
    const outer = spectrum;
    spectrum = new Float64Array(outer.length * along.length);
    for (let i = 0, to = 0; i < outer.length; i += 2) {
      for (let j = 0; j < along.length; j++, to += 2) {
        spectrum[to] = outer[i] * cos[j] - outer[i + 1] * sin[j];
        spectrum[to + 1] = outer[i] * sin[j] + outer[i + 1] * cos[j];
      }
    }
  });
  quadraticForm(modes, metric).forEach((square, i) => {
    const factor = filter(Math.sqrt(square) / frequency);
    spectrum[2 * i] *= factor;
    spectrum[2 * i + 1] *= factor;
  });
  return spectrum;
}

/** A wavelet that is switched on at a value w(0) has the energy w(0)^2 / (pi frequency) above its highest frequency. */
export function warnOfAbruptOnset(emitters: readonly Emitter[], context: Warner): void {
  for (const { at, wavelet, frequency, energy, moment } of emitters) {
    // A moment radiates the wavelet's rate, in which the high frequencies weigh more.
    const gain = moment ? frequency / wavelet.highestFrequency(Math.SQRT1_2) : 1;
    const lost = (gain * Math.abs(wavelet.value(0))) / Math.sqrt(Math.PI * frequency * energy);
    if (lost > context.tolerance)
      context.warn(
        'abrupt-source',
        `The source at ${briefPoint(at)} jumps to ${brief(wavelet.value(0))} at t = 0. No mesh resolves that front, so ` +
          `expect an error of about ${brief(lost)}, above the tolerance of ${brief(context.tolerance)}. Raise the wavelet's \`delay\`.`,
        lost,
      );
  }
}
