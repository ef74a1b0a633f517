// What the medium does to a wave within one box.
import {
  type Box,
  boxSides,
  gridPoints,
  gridSpacing,
  nextFftLength,
  type Points,
  product,
  rangeOf,
} from '@frozenwave/core';
import { localSymbol, type Sampler } from '@frozenwave/direct';
import { chebyshevSeries } from './chebyshev.js';

/** By dimension: the points along each axis of a coarse grid, and the lines across it along which roughness is measured. */
const COARSE_POINTS = [128, 20, 9];
const LINES_ACROSS = [1, 10, 4];
const LINE_POINTS_PER_RADIAN = [8, 2, 1.5];
const MOST_LINE_POINTS = [2 ** 16, 2 ** 11, 2 ** 10];

export interface LocalMedium {
  /** The ranges of the symbol's coefficient of |k|^2, and of the potential. */
  readonly smallest: number;
  readonly largest: number;
  readonly potential: readonly [number, number];
  /** The greatest weight times the greatest stiffness, which bounds the eigenvalues on a mesh. */
  readonly bound: number;
  readonly isotropic: boolean;
  /** For each axis, the range of dk/dt = -d omega/dx. */
  readonly drift: readonly (readonly [number, number])[];
}

/** From a coarse grid over the box, for waves whose |k| is up to `wavenumber`. */
export function localMediumOf(box: Box, sample: Sampler, timeOrder: 1 | 2, wavenumber: number): LocalMedium {
  const grid = { ...box, points: box.min.map(() => COARSE_POINTS[box.min.length - 1]) };
  const samples = sample(gridPoints(grid));
  const { smallest, largest } = localSymbol(samples);
  const potential = samples.potential ?? new Float64Array(largest.length);
  const frequency = largest.map((value, i) => {
    const eigenvalue = value * wavenumber ** 2 + potential[i];
    return timeOrder === 1 ? eigenvalue : Math.sqrt(Math.max(0, eigenvalue));
  });
  const drift = gridSpacing(grid).map((step, axis) => {
    const [length, stride] = [grid.points[axis], product(grid.points.slice(axis + 1))];
    let [least, most] = [0, 0];
    for (let i = 0; i < frequency.length; i++) {
      if (Math.floor(i / stride) % length === length - 1 || !(largest[i] > 0 && largest[i + stride] > 0)) continue;
      const rate = (frequency[i] - frequency[i + stride]) / step;
      least = Math.min(least, rate);
      most = Math.max(most, rate);
    }
    return [least, most] as const;
  });
  return {
    smallest: rangeOf(smallest)[0],
    largest: rangeOf(largest)[1],
    potential: rangeOf(potential),
    bound: rangeOf(samples.weight)[1] * rangeOf(largest.map((value, i) => value / samples.weight[i] || 0))[1],
    isotropic: samples.stiffness.length === 1,
    drift,
  };
}

/** Chebyshev nodes along one axis of the box, on one of the lines that cross it. */
function linePoints(box: Box, axis: number, line: number, nodes: Float64Array): Points {
  const across = LINES_ACROSS[box.min.length - 1];
  const coordinates = new Float64Array(nodes.length * box.min.length);
  let rest = line;
  boxSides(box).forEach((side, other) => {
    const row = coordinates.subarray(other * nodes.length, (other + 1) * nodes.length);
    if (other === axis) return nodes.forEach((node, i) => (row[i] = box.min[other] + side * node));
    row.fill(box.min[other] + (side * ((rest % across) + 1)) / (across + 1));
    rest = Math.floor(rest / across);
  });
  return { count: nodes.length, coordinates };
}

/** How strongly the medium's detail along one axis scatters a wave. */
export interface Roughness {
  /** The wavenumber of the medium past which it scatters less than `fraction` of the wave. */
  wavenumberAt(fraction: number): number;
  /** The fraction that is scattered by detail finer than this wavenumber. */
  fractionBeyond(wavenumber: number): number;
}

/**
 * In Born's approximation a relative change f of a coefficient scatters the fraction |k| |F(q)| / 2 of a wave, F being its
 * Fourier transform along the path. Chebyshev coefficients measure F with no window: degree n stands for q = 2n / side.
 */
export function roughnessOf(box: Box, axis: number, sample: Sampler, wavenumber: number): Roughness {
  const dimension = box.min.length;
  const side = boxSides(box)[axis];
  const wanted = LINE_POINTS_PER_RADIAN[dimension - 1] * wavenumber * side;
  const length = Math.min(MOST_LINE_POINTS[dimension - 1], nextFftLength(Math.max(128, wanted)));
  const nodes = Float64Array.from({ length }, (_, j) => Math.cos((Math.PI * (j + 0.5)) / (2 * length)) ** 2);
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / length;
  const scattered = new Float64Array(length);
  for (let line = 0; line < LINES_ACROSS[dimension - 1] ** (dimension - 1); line++) {
    const { weight, stiffness, potential } = sample(linePoints(box, axis, line, nodes));
    if (weight.includes(0)) continue;
    const [heavy, stiff] = [mean(weight), mean(stiffness[0][0])];
    const parts: [Float64Array, number][] = stiffness.flat().map((entry) => [entry, stiff]);
    parts.push([weight, heavy], [potential ?? weight, potential ? heavy * stiff * wavenumber ** 2 : Infinity]);
    for (const [values, scale] of parts) {
      const [least, greatest] = rangeOf(values);
      if (least === greatest || scale === Infinity) continue;
      const rounding = 1e-14 * Math.max(-least, greatest);
      const factor = (Math.PI * wavenumber * side) / (8 * scale);
      chebyshevSeries(values).forEach((value, n) => {
        scattered[n] = Math.max(scattered[n], factor * (Math.abs(value) - rounding));
      });
    }
  }
  for (let n = length - 2; n >= 0; n--) scattered[n] = Math.max(scattered[n], scattered[n + 1]);
  // Away from the middle of a line the nodes are closer, so that a degree stands for a higher wavenumber.
  const perDegree = 2.4 / side;
  // The last degrees are spoilt by aliasing. Detail that is still there is taken for a jump, whose transform falls as 1/q.
  const last = Math.floor(0.7 * length);
  return {
    wavenumberAt: (fraction) =>
      perDegree *
      (scattered[last] > fraction
        ? (last * scattered[last]) / fraction
        : scattered.findIndex((value) => value <= fraction)),
    fractionBeyond(limit) {
      const degree = Math.ceil(limit / perDegree);
      return degree < last ? scattered[degree] : (scattered[last] * last) / degree;
    },
  };
}
