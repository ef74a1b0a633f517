// Point sources on a mesh. A delta keeps the wavenumbers that its wavelet can excite, and tapers off above them.
// What that leaves out does not radiate: it is a near field, which exists only while the wavelet lasts.
import {
  brief,
  briefPoint,
  type RunContext,
  type ComplexArray,
  fft,
  gridSpacing,
  pointsFrom,
  product,
  type Source,
  type Wavelet,
} from '@frozenwave/core';
import { dot } from '../occupancy.js';
import { localSymbol, type OperatorSamples } from '../operator.js';
import { type Mesh, modesOf } from './mesh.js';
import { quadraticForm, stiffnessAt } from './mesh-operator.js';
import type { Sampler } from './local-medium.js';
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
export function deltaFilter(share: number): (ratio: number) => number {
  const step = taper(-Math.log(share));
  return (ratio) => step((ratio - 1) / (TAPER_END - 1));
}

/** The radius of the tapered delta, in radians of the wavelet's highest frequency. */
export function footprintRadians(share: number): number {
  return (-2 * Math.log(share)) / (TAPER_END - 1);
}

function metricAt({ weight, stiffness }: OperatorSamples, index: number, dimension: number): number[][] {
  return stiffnessAt(stiffness, index, dimension).map((row) => row.map((entry) => entry * weight[index]));
}

/** Leaves out the sources that are silent from t = 0 on. */
export function emittersOf(sources: readonly Source[], sample: Sampler, share: number): Emitter[] {
  if (sources.length === 0) return [];
  const samples = sample(pointsFrom(sources.map(({ at }) => at)));
  const { smallest, largest } = localSymbol(samples);
  const emitters = sources.map(({ at, wavelet }, index) => {
    const [start, to] = wavelet.span(share / 10);
    const from = Math.max(0, start);
    const frequency = wavelet.highestFrequency(share);
    let energy = 0;
    if (to > from)
      forEachNode(from, to, frequency * (to - from), (t, weight) => (energy += weight * wavelet.value(t) ** 2));
    return {
      at,
      wavelet,
      from,
      to,
      frequency,
      energy,
      wavenumber: frequency / Math.sqrt(smallest[index]),
      weight: samples.weight[index],
      metric: metricAt(samples, index, at.length),
      footprint: (footprintRadians(share) * Math.sqrt(largest[index])) / frequency,
    };
  });
  return emitters.filter(({ energy }) => energy > 0);
}

/**
 * Over one slab, all the wavelets are sums of a few of them, however many sources there are. Finds those by
 * Gram-Schmidt with pivoting: wavelet j is the sum over r of shares[r][j] basis[r].
 */
function commonWavelets(emitters: readonly Emitter[], from: number, to: number, error: number) {
  const rate = emitters.reduce((most, { frequency }) => Math.max(most, frequency), 0);
  const rests = emitters.map(({ wavelet }) => {
    const values: number[] = [];
    forEachNode(from, to, 2 * rate * (to - from), (t, weight) => values.push(Math.sqrt(weight) * wavelet.value(t)));
    return Float64Array.from(values);
  });
  const pivots: number[] = [];
  const shares: Float64Array[] = [];
  for (;;) {
    const sizes = rests.map((rest, j) => dot(rest, rest) / emitters[j].energy);
    const pivot = sizes.reduce((best, size, j) => (size > sizes[best] ? j : best), 0);
    if (!(sizes[pivot] > error * error)) return { basis: pivots.map((j) => emitters[j].wavelet), shares };
    const direction = rests[pivot].slice();
    const square = dot(direction, direction);
    const share = Float64Array.from(rests, (rest) => dot(rest, direction) / square);
    rests.forEach((rest, j) => rest.forEach((value, i) => (rest[i] = value - share[j] * direction[i])));
    // The new direction is the pivot less its parts along the earlier wavelets.
    for (const earlier of shares) {
      const overlap = earlier[pivot];
      earlier.forEach((value, j) => (earlier[j] = value - overlap * share[j]));
    }
    pivots.push(pivot);
    shares.push(share);
  }
}

/** The Fourier coefficients of one source's tapered delta. */
function deltaSpectrum(
  { at, metric, frequency }: Emitter,
  mesh: Mesh,
  filter: (ratio: number) => number,
): ComplexArray {
  const modes = modesOf(mesh);
  let spectrum = Float64Array.of(1 / product(gridSpacing(mesh.grid)), 0);
  modes.forEach((along, axis) => {
    const angles = along.map((k) => -k * (at[axis] - mesh.grid.min[axis]));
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

/**
 * The forcing over a slab, as fields whose real and imaginary parts are each driven by one wavelet. With the operator's
 * `weights` on the mesh, it is delta / weight that is tapered: the near field left out then does not feel their gradient.
 */
export function forcingOn(
  mesh: Mesh,
  emitters: readonly Emitter[],
  [from, to]: readonly [number, number],
  filter: (ratio: number) => number,
  error: number,
  weights?: Float64Array,
): { field: ComplexArray; wavelets: Wavelet[] }[] {
  if (emitters.length === 0) return [];
  const { basis, shares } = commonWavelets(emitters, from, to, error);
  const pairs = Array.from({ length: Math.ceil(basis.length / 2) }, (_, pair) => ({
    field: new Float64Array(2 * product(mesh.grid.points)),
    wavelets: basis.slice(2 * pair, 2 * pair + 2),
  }));
  emitters.forEach((emitter, j) => {
    const delta = deltaSpectrum(emitter, mesh, filter);
    pairs.forEach(({ field }, pair) => {
      const [re, im] = [0, 1].map((part) => (shares[2 * pair + part]?.[j] ?? 0) / (weights ? emitter.weight : 1));
      for (let i = 0; i < field.length; i += 2) {
        field[i] += re * delta[i] - im * delta[i + 1];
        field[i + 1] += re * delta[i + 1] + im * delta[i];
      }
    });
  });
  for (const { field } of pairs) {
    fft(field, mesh.grid.points, true);
    for (let i = 0; weights && i < field.length; i++) field[i] *= weights[i >> 1];
  }
  return pairs;
}

/** A wavelet that is switched on at a value w(0) has the energy w(0)^2 / (pi frequency) above its highest frequency. */
export function warnOfAbruptOnset(emitters: readonly Emitter[], context: Pick<RunContext, 'tolerance' | 'warn'>): void {
  for (const { at, wavelet, frequency, energy } of emitters) {
    const lost = Math.abs(wavelet.value(0)) / Math.sqrt(Math.PI * frequency * energy);
    if (lost > context.tolerance)
      context.warn(
        'abrupt-source',
        `The source at ${briefPoint(at)} jumps to ${brief(wavelet.value(0))} at t = 0. No mesh resolves that front, so ` +
          `expect an error of about ${brief(lost)}, past the tolerance of ${brief(context.tolerance)}. Raise the wavelet's \`delay\`.`,
      );
  }
}
