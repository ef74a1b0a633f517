// Where a sampled field lies, in space or in wavenumber.
import { type Box, type ComplexArray, quantileRange } from '@frozenwave/core';
import { quadraticForm } from './operator.js';

const RADIAL_BINS = 1024;
const OCTAVES = 200;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The sum of |field|^2 / scale over the fields, at each point. A field whose scale is 0 is left out. */
export function densityOf(
  fields: readonly ComplexArray[],
  scales = fields.map((field) => dot(field, field)),
): Float64Array {
  const density = new Float64Array(fields[0].length / 2);
  fields.forEach((field, index) => {
    const factor = scales[index] > 0 ? 1 / scales[index] : 0;
    for (let i = 0; i < density.length; i++) density[i] += factor * (field[2 * i] ** 2 + field[2 * i + 1] ** 2);
  });
  return density;
}

/** The box outside each face of which lies at most `fraction` of the L2 norm; none if the whole field is that small. */
export function occupiedBox(
  marginals: readonly Float64Array[],
  coordinates: readonly Float64Array[],
  fraction: number,
): Box | undefined {
  const [min, max]: number[][] = [[], []];
  for (const [axis, marginal] of marginals.entries()) {
    const along = coordinates[axis];
    const order = [...along.keys()].sort((a, b) => along[a] - along[b]);
    const sorted = order.map((index) => marginal[index]);
    const [first, last] = quantileRange(sorted, fraction ** 2);
    if (first > last) return undefined;
    const half = (along[order[1]] - along[order[0]]) / 2;
    min.push(along[order[first]] - half);
    max.push(along[order[last]] + half);
  }
  return { min, max };
}

/** The level below which the points together hold at most `fraction` of the L2 norm, to a factor of two. */
export function negligibleDensity(density: Float64Array, fraction: number): number {
  const octaves = new Float64Array(OCTAVES);
  for (let i = 0; i < density.length; i++)
    if (density[i] > 0) octaves[Math.max(0, Math.min(OCTAVES - 1, Math.floor(-Math.log2(density[i]))))] += density[i];
  return 2 ** (-1 - quantileRange(octaves, fraction ** 2)[1]);
}

/** For a density over Fourier modes: the |k| above which lies a given fraction of the L2 norm. */
export function radialTail(density: Float64Array, modes: readonly Float64Array[]): (fraction: number) => number {
  const squares = quadraticForm(modes);
  const width = Math.hypot(...modes.map((along) => along.reduce((a, k) => Math.max(a, Math.abs(k)), 0))) / RADIAL_BINS;
  const bins = new Float64Array(RADIAL_BINS + 2);
  for (let i = 0; i < density.length; i++) bins[Math.ceil(Math.sqrt(squares[i]) / width)] += density[i];
  const halfMode =
    Math.max(...modes.map((along) => Math.min(...[1, 2].map((j) => Math.abs(along[j] - along[j - 1]))))) / 2;
  return (fraction) => Math.max(0, quantileRange(bins, fraction ** 2)[1]) * width + halfMode;
}
