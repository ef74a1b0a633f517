import { type ComplexArray, gridSpacing, type Points, sincKernel } from '@frozenwave/core';
import { tapsAt } from '../sinc.js';
import type { Mesh } from './mesh.js';

/** The points of a batch that lie on a mesh, ready to read fields there. */
export interface Probes {
  /** Their places in the batch. */
  readonly indices: readonly number[];
  readonly shape: readonly number[];
  /** For each point and each of three axes: the first node, and complex weights from there on. */
  readonly taps: readonly (readonly { readonly first: number; readonly weights: ComplexArray }[])[];
}

const UNIT_TAP = { first: 0, weights: Float64Array.of(1, 0) };

/** `occupancy` is the share of the mesh's band that the fields fill along each axis. */
export function placeProbes(
  { grid, carrier }: Mesh,
  points: Points,
  occupancy: readonly number[],
  error: number,
): Probes {
  const { count, coordinates } = points;
  const indices = Array.from({ length: count }, (_, index) => index).filter((index) =>
    grid.min.every(
      (low, axis) => coordinates[axis * count + index] > low && coordinates[axis * count + index] < grid.max[axis],
    ),
  );
  const inside = Float64Array.from(
    grid.min.flatMap((_, axis) => indices.map((index) => coordinates[axis * count + index])),
  );
  const kernels = occupancy.map((share) => sincKernel(share, error));
  const spacing = gridSpacing(grid);
  const missing = 3 - carrier.length;
  const taps = tapsAt(grid, { count: indices.length, coordinates: inside }, kernels).map((axes, point) => [
    ...Array.from({ length: missing }, () => UNIT_TAP),
    ...axes.map(({ first, weights }, axis) => {
      const modulated = new Float64Array(2 * weights.length);
      weights.forEach((weight, tap) => {
        const distance = inside[axis * indices.length + point] - grid.min[axis] - (first + tap) * spacing[axis];
        modulated[2 * tap] = weight * Math.cos(carrier[axis] * distance);
        modulated[2 * tap + 1] = weight * Math.sin(carrier[axis] * distance);
      });
      return { first, weights: modulated };
    }),
  ]);
  return { indices, shape: [...Array.from({ length: missing }, () => 1), ...grid.points], taps };
}

/** The field at each probe. */
export function readProbes({ shape, taps }: Probes, field: ComplexArray): ComplexArray {
  const out = new Float64Array(2 * taps.length);
  taps.forEach(([a, b, { first, weights }], probe) => {
    for (let i = 0; i < a.weights.length; i += 2) {
      let planeRe = 0;
      let planeIm = 0;
      for (let j = 0; j < b.weights.length; j += 2) {
        const start = 2 * (((a.first + (i >> 1)) * shape[1] + b.first + (j >> 1)) * shape[2] + first);
        let re = 0;
        let im = 0;
        for (let k = 0; k < weights.length; k += 2) {
          re += weights[k] * field[start + k] - weights[k + 1] * field[start + k + 1];
          im += weights[k] * field[start + k + 1] + weights[k + 1] * field[start + k];
        }
        planeRe += b.weights[j] * re - b.weights[j + 1] * im;
        planeIm += b.weights[j] * im + b.weights[j + 1] * re;
      }
      out[2 * probe] += a.weights[i] * planeRe - a.weights[i + 1] * planeIm;
      out[2 * probe + 1] += a.weights[i] * planeIm + a.weights[i + 1] * planeRe;
    }
  });
  return out;
}
