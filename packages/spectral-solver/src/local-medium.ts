// What the medium does to a wave within one box.
import {
  type Box,
  boxSides,
  type Grid,
  gridPoints,
  gridSpacing,
  nextFftLength,
  type Points,
  product,
  rangeOf,
} from '@frozenwave/core';
import { entryOf, localSymbol, roughestPoints, type Sampler } from '@frozenwave/direct';
import { chebyshevSeries } from './chebyshev.js';

/** By dimension: the points along each axis of a coarse grid, and the lines across it along which roughness is measured. */
const COARSE_POINTS = [128, 20, 9];
const LINES_ACROSS = [1, 10, 4];
const LINE_POINTS_PER_RADIAN = [8, 2, 1.5];
const MOST_LINE_POINTS = [2 ** 16, 2 ** 11, 2 ** 10];
/** A mass that varies by more than this has a pole: the speed vanishes there, and no wave gets to it. */
const POLE_RATIO = 100;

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

export const coarseGrid = (box: Box): Grid => ({
  ...box,
  points: box.min.map(() => COARSE_POINTS[box.min.length - 1]),
});

/** For each axis, a range that holds 0 and the differences of the values along it. NaN marks a value to leave out. */
export function slopeRanges(grid: Grid, values: Float64Array): [least: number, greatest: number][] {
  return gridSpacing(grid).map((step, axis) => {
    const [length, stride] = [grid.points[axis], product(grid.points.slice(axis + 1))];
    let [least, most] = [0, 0];
    for (let i = 0; i < values.length; i++) {
      if (Math.floor(i / stride) % length === length - 1) continue;
      const slope = (values[i + stride] - values[i]) / step;
      if (slope < least) least = slope;
      if (slope > most) most = slope;
    }
    return [least, most];
  });
}

/** From a coarse grid over the box, for waves whose |k| is up to `wavenumber`. The `modes` of a solid are each isotropic. */
export function localMediumOf(
  box: Box,
  sample: Sampler,
  timeOrder: 1 | 2,
  wavenumber: number,
  modes = false,
): LocalMedium {
  const grid = coarseGrid(box);
  const samples = sample(gridPoints(grid));
  const { smallest, largest } = localSymbol(samples);
  const potential = samples.potential ?? new Float64Array(largest.length);
  const slopes = (modes ? [largest, smallest] : [largest]).map((coefficients) => {
    const frequency = coefficients.map((value, i) => {
      const eigenvalue = value > 0 ? value * wavenumber ** 2 + potential[i] : NaN;
      return timeOrder === 1 ? eigenvalue : Math.sqrt(Math.max(0, eigenvalue));
    });
    return slopeRanges(grid, frequency);
  });
  const drift = box.min.map((_, axis) => rangeOf(slopes.flatMap((along) => along[axis].map((slope) => -slope))));
  return {
    smallest: rangeOf(smallest)[0],
    largest: rangeOf(largest)[1],
    potential: rangeOf(potential),
    bound: rangeOf(samples.weight)[1] * rangeOf(largest.map((value, i) => value / samples.weight[i] || 0))[1],
    isotropic: modes || samples.stiffness.length === 1,
    drift,
  };
}

/** A point on each of some evenly spread lines along one axis of the box. */
function evenLines(box: Box, axis: number): number[][] {
  const across = LINES_ACROSS[box.min.length - 1];
  return boxSides(box).reduce<number[][]>(
    (lines, side, other) => {
      const count = other === axis ? 1 : across;
      const places = Array.from({ length: count }, (_, i) => box.min[other] + (side * (i + 1)) / (count + 1));
      return lines.flatMap((line) => places.map((place) => [...line, place]));
    },
    [[]],
  );
}

/** Chebyshev nodes along one axis of the box, on the line through a point. */
function linePoints(box: Box, axis: number, through: readonly number[], nodes: Float64Array): Points {
  const coordinates = new Float64Array(nodes.length * box.min.length);
  boxSides(box).forEach((side, other) => {
    const row = coordinates.subarray(other * nodes.length, (other + 1) * nodes.length);
    if (other === axis) nodes.forEach((node, i) => (row[i] = box.min[other] + side * node));
    else row.fill(through[other]);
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
function roughnessAlong(
  box: Box,
  axis: number,
  lines: readonly number[][],
  sample: Sampler,
  wavenumber: number,
): Roughness {
  const dimension = box.min.length;
  const side = boxSides(box)[axis];
  const wanted = LINE_POINTS_PER_RADIAN[dimension - 1] * wavenumber * side;
  const length = Math.min(MOST_LINE_POINTS[dimension - 1], nextFftLength(Math.max(128, wanted)));
  const nodes = Float64Array.from({ length }, (_, j) => Math.cos((Math.PI * (j + 0.5)) / (2 * length)) ** 2);
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / length;
  // Away from the middle of a line the nodes are closer, so that a degree stands for a higher wavenumber.
  const perDegree = 2.4 / side;
  const scattered = new Float64Array(length);
  for (const line of lines) {
    const { weight, stiffness, potential } = sample(linePoints(box, axis, line, nodes));
    if (weight.includes(0)) continue;
    // The wave feels the mass 1 / weight, and 1 / stiffness. Where they peak, they are far rougher than their inverses.
    const [mass, compliance] = [weight, entryOf(stiffness, axis, axis)].map((values) =>
      values.map((value) => 1 / value),
    );
    const meanStiffness = mean(stiffness[0][0]);
    // Each with its scale, and the power of k / q in its sidebands.
    const parts = stiffness.flat().map((entry): [Float64Array, number, number] => [entry, meanStiffness, 1]);
    const [lightest, heaviest] = rangeOf(mass);
    parts.push(
      [compliance, mean(compliance), 1],
      heaviest < POLE_RATIO * lightest ? [mass, mean(mass), 2] : [weight, mean(weight), 2],
    );
    if (potential) parts.push([potential.map((value, i) => value * mass[i]), meanStiffness * wavenumber ** 2, 2]);
    for (const [values, scale, power] of parts) {
      const [least, greatest] = rangeOf(values);
      if (least === greatest) continue;
      const rounding = 1e-14 * Math.max(-least, greatest);
      const factor = (Math.PI * wavenumber * side) / (8 * scale);
      const series = chebyshevSeries(values);
      for (let n = length - 1, sidebands = 0; n >= 0; n--) {
        const size = Math.max(0, Math.abs(series[n]) - rounding);
        scattered[n] = Math.max(scattered[n], factor * size);
        // Within the detail the wave has the sidebands k +- q, which scatter back into it and so shift its phase.
        // To hold them, the mesh needs twice the room.
        const sideband = (size / scale) * (wavenumber / (wavenumber + n * perDegree)) ** power;
        sidebands += sideband * (1 + (size / scale) * wavenumber * side);
        const twice = Math.min(length - 1, 2 * n);
        scattered[twice] = Math.max(scattered[twice], sidebands);
      }
    }
  }
  for (let n = length - 2; n >= 0; n--) scattered[n] = Math.max(scattered[n], scattered[n + 1]);
  // Point values add up the aliases: a mesh that takes q + 2k for 0 takes its multiples for 0 too.
  for (let n = 0; n < length; n++) {
    const period = Math.ceil(n + (2 * wavenumber) / perDegree);
    for (let alias = n + period; alias < length; alias += period) scattered[n] += scattered[alias];
  }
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

/** Along each axis of the box. */
export function roughnessOf(box: Box, sample: Sampler, wavenumber: number): Roughness[] {
  const roughest = roughestPoints(box, sample, wavenumber);
  return box.min.map((_, axis) =>
    roughnessAlong(box, axis, [...evenLines(box, axis), ...roughest], sample, wavenumber),
  );
}
