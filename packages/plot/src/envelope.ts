// From the channels of a quantity to the numbers that are drawn.
import { fft, modeWavenumbers, nextFftLength, product } from '@frozenwave/core';
import type { Part } from './options.js';
import type { Channel } from './quantities.js';

/** Zeros after each axis, so that the transform does not carry one end round to the other. */
const PADDING = 16;

/** The transform's symbol jumps at the shortest wave, which would draw streaks. It falls to zero from this share of it on. */
const TAPER_FROM = 0.8;

const taper = (k: number): number =>
  Math.cos((Math.PI / 2) * Math.max(0, (Math.abs(k) / Math.PI - TAPER_FROM) / (1 - TAPER_FROM))) ** 2;

/**
 * u^2 + |R u|^2 for real samples on a line or a plane, where R, with the symbol -i k / |k|, is the Riesz transform. It
 * turns the cosine of any plane wave into a sine, so the sum is the squared amplitude. On a line it is Hilbert's.
 */
export function squaredEnvelope(
  values: Float64Array,
  [across, down = 1]: readonly number[],
  tapered = true,
): Float64Array {
  const points = [across, down].map((count) => (count > 1 ? nextFftLength(count + PADDING) : 1));
  const spectrum = new Float64Array(2 * product(points));
  const placeOf = (at: number): number => 2 * (Math.floor(at / down) * points[1] + (at % down));
  values.forEach((value, at) => (spectrum[placeOf(at)] = value));
  fft(spectrum, points);
  const mesh = { min: [0, 0], max: points.map((count) => count - 1), points };
  const [kx, ky] = points.map((count, axis) => (count > 1 ? modeWavenumbers(mesh, axis) : [0]));
  const [weightsX, weightsY] = [kx, ky].map((list) => Array.from(list, (k) => (tapered ? taper(k) : 1)));
  // Both components of R u are real, so one transform gives them as the real and the imaginary part.
  for (let i = 0, at = 0; i < kx.length; i++) {
    for (let j = 0; j < ky.length; j++, at += 2) {
      const [re, im] = [spectrum[at], spectrum[at + 1]];
      const factor = (weightsX[i] * weightsY[j]) / (Math.sqrt(kx[i] ** 2 + ky[j] ** 2) || 1);
      spectrum[at] = (re * ky[j] + im * kx[i]) * factor;
      spectrum[at + 1] = (im * ky[j] - re * kx[i]) * factor;
    }
  }
  fft(spectrum, points, true);
  return values.map((value, at) => value ** 2 + spectrum[placeOf(at)] ** 2 + spectrum[placeOf(at) + 1] ** 2);
}

/** Combines each value with its two neighbours along one axis and then along the other, several times over. */
function filtered(
  values: Float64Array,
  [across, down = 1]: readonly number[],
  times: number,
  combine: (before: number, value: number, after: number) => number,
): Float64Array {
  const along = (old: Float64Array, stride: number, count: number): Float64Array =>
    old.map((value, at) => {
      const index = Math.floor(at / stride) % count;
      return combine(old[index > 0 ? at - stride : at], value, old[index < count - 1 ? at + stride : at]);
    });
  return times === 0
    ? values
    : filtered(along(along(values, down, across), 1, down), [across, down], times - 1, combine);
}

/**
 * The same for an aliased wave, which may lie at any wavenumber, so that no taper is possible. In its place the result
 * is kept below twice the greatest u^2 within three points, and its beats are smoothed.
 */
export function aliasedSquaredEnvelope(values: Float64Array, shape: readonly number[]): Float64Array {
  const bound = filtered(
    values.map((value) => 2 * value ** 2),
    shape,
    3,
    Math.max,
  );
  const squares = squaredEnvelope(values, shape, false).map((square, at) => Math.min(square, bound[at]));
  return filtered(squares, shape, 2, (before, value, after) => (before + 2 * value + after) / 4);
}

/** One part of a quantity. `gather` reads a channel at the points, and `envelopeOf` gives a squared envelope there. */
export function partValues(
  channels: readonly Channel[],
  complex: boolean,
  part: Part,
  gather: (read: (flat: number) => number) => Float64Array,
  envelopeOf: (values: Float64Array) => Float64Array,
): Float64Array {
  if (part === 'real') return gather((flat) => channels[0](flat, 0));
  const squares = channels.map((read) => {
    if (complex) return gather((flat) => read(flat, 0) ** 2 + read(flat, 1) ** 2);
    return part === 'envelope' ? envelopeOf(gather((flat) => read(flat, 0))) : gather((flat) => read(flat, 0) ** 2);
  });
  return squares.reduce((sum, more) => sum.map((value, at) => value + more[at])).map(Math.sqrt);
}

/** Sizes in decibels above `top`, and no lower than `depth` below it. */
export function inDecibels(values: Float64Array, top: number, depth: number): Float64Array {
  return values.map((value) => Math.max(-depth, 20 * Math.log10(Math.abs(value) / top)));
}
