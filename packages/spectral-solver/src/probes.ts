import {
  type ComplexArray,
  componentsOf,
  concatenate,
  gridSpacing,
  pointAt,
  type Points,
  pointsFrom,
  product,
  sincKernel,
  sincTaps,
} from '@frozenwave/core';
import { holds, pointBox, tapsAt } from '@frozenwave/direct';
import type { PeriodicMesh } from './mesh.js';

/** The points of a batch that lie on a mesh, ready to read fields there. */
export interface Probes {
  /** Their places in the batch. */
  readonly indices: readonly number[];
  readonly shape: readonly number[];
  /** For each point and each of three axes: the first node, and complex weights from there on. */
  readonly taps: readonly (readonly { readonly first: number; readonly weights: ComplexArray }[])[];
}

const UNIT_TAP = { first: 0, weights: Float64Array.of(1, 0) };

/** `occupancy` is the fraction of the mesh's band that the fields fill along each axis. */
export function placeProbes(
  { grid, carrier, wraps }: PeriodicMesh,
  points: Points,
  occupancy: readonly number[],
  error: number,
): Probes {
  const all = Array.from({ length: points.count }, (_, index) => pointAt(points, index));
  const indices = [...all.keys()].filter((index) => holds(grid, pointBox(all[index])));
  const inside = indices.map((index) => all[index]);
  const kernels = occupancy.map((fraction) => sincKernel(fraction, error));
  const spacing = gridSpacing(grid);
  const missing = 3 - carrier.length;
  const taps = tapsAt(grid, pointsFrom(inside), kernels).map((axes, point) => [
    ...Array.from({ length: missing }, () => UNIT_TAP),
    ...axes.map((cut, axis) => {
      const [place, length] = [(inside[point][axis] - grid.min[axis]) / spacing[axis], grid.points[axis]];
      const { first, weights } = wraps?.[axis] ? sincTaps(kernels[axis], place) : cut;
      // Taps that pass an end of the mesh come in at the other.
      const goesRound = wraps?.[axis] && (first < 0 || first + weights.length > length);
      const modulated = new Float64Array(2 * (goesRound ? length : weights.length));
      weights.forEach((weight, tap) => {
        const distance = inside[point][axis] - grid.min[axis] - (first + tap) * spacing[axis];
        const at = 2 * (goesRound ? (((first + tap) % length) + length) % length : tap);
        modulated[at] += weight * Math.cos(carrier[axis] * distance);
        modulated[at + 1] += weight * Math.sin(carrier[axis] * distance);
      });
      return { first: goesRound ? 0 : first, weights: modulated };
    }),
  ]);
  return { indices, shape: [...Array.from({ length: missing }, () => 1), ...grid.points], taps };
}

/** The field at each probe, component after component. */
export function readProbes(probes: Probes, field: ComplexArray): ComplexArray {
  const parts = componentsOf(field, field.length / (2 * product(probes.shape)));
  return concatenate(parts.map((part) => readComponent(probes, part)));
}

function readComponent({ shape, taps }: Probes, field: ComplexArray): ComplexArray {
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
