// Where a sampled field lies, in space or in wavenumber.
import { type Box, type ComplexArray, product } from '@frozenwave/core';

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

/** The density summed over all the other axes, for each axis. */
export function marginalsOf(density: Float64Array, shape: readonly number[]): Float64Array[] {
  return shape.map((length, axis) => {
    const marginal = new Float64Array(length);
    const stride = product(shape.slice(axis + 1));
    for (let at = 0; at < density.length;)
      for (let index = 0; index < length; index++)
        for (const end = at + stride; at < end; at++) marginal[index] += density[at];
    return marginal;
  });
}

/** How many of the first masses together hold at most `share` of the L2 norm. */
function negligibleCount(masses: ArrayLike<number>, share: number): number {
  let sum = 0;
  for (let count = 0; count < masses.length; count++) {
    sum += masses[count];
    if (sum > share * share) return count;
  }
  return masses.length;
}

/** The box outside each face of which lies at most `share` of the L2 norm; none if the whole field is that small. */
export function occupiedBox(
  marginals: readonly Float64Array[],
  coordinates: readonly Float64Array[],
  share: number,
): Box | undefined {
  const [min, max]: number[][] = [[], []];
  for (const [axis, marginal] of marginals.entries()) {
    const along = coordinates[axis];
    const order = [...along.keys()].sort((a, b) => along[a] - along[b]);
    const sorted = order.map((index) => marginal[index]);
    const first = negligibleCount(sorted, share);
    const last = sorted.length - 1 - negligibleCount(sorted.toReversed(), share);
    if (first > last) return undefined;
    const half = (along[order[1]] - along[order[0]]) / 2;
    min.push(along[order[first]] - half);
    max.push(along[order[last]] + half);
  }
  return { min, max };
}

/** The level below which the points together hold at most `share` of the L2 norm, to a factor of two. */
export function negligibleDensity(density: Float64Array, share: number): number {
  const octaves = new Float64Array(OCTAVES);
  for (let i = 0; i < density.length; i++)
    if (density[i] > 0) octaves[Math.max(0, Math.min(OCTAVES - 1, Math.floor(-Math.log2(density[i]))))] += density[i];
  return 2 ** (negligibleCount(octaves.toReversed(), share) - OCTAVES);
}

/** For a density over Fourier modes: the |k| above which lies a given share of the L2 norm. */
export function radialTail(density: Float64Array, modes: readonly Float64Array[]): (share: number) => number {
  let squares = Float64Array.of(0);
  for (const along of modes) {
    const outer = squares;
    squares = new Float64Array(outer.length * along.length);
    for (let i = 0, at = 0; i < outer.length; i++)
      for (let j = 0; j < along.length; j++) squares[at++] = outer[i] + along[j] ** 2;
  }
  const width = Math.hypot(...modes.map((along) => along.reduce((a, k) => Math.max(a, Math.abs(k)), 0))) / RADIAL_BINS;
  const bins = new Float64Array(RADIAL_BINS + 2);
  for (let i = 0; i < density.length; i++) bins[Math.ceil(Math.sqrt(squares[i]) / width)] += density[i];
  const halfMode =
    Math.max(...modes.map((along) => Math.min(...[1, 2].map((j) => Math.abs(along[j] - along[j - 1]))))) / 2;
  bins.reverse();
  return (share) => Math.max(0, bins.length - 1 - negligibleCount(bins, share)) * width + halfMode;
}
