// A first look at the data: where they lie, their scales, and the points from which pilot rays start.
import {
  type Box,
  boxSides,
  brief,
  type Grid,
  gridPoints,
  gridSpacing,
  InputError,
  pointAt,
  type Points,
  pointsFrom,
  product,
  UnsupportedError,
} from '@frozenwave/core';
import type { WkbSplit } from '@frozenwave/rays';
import { envelopesAt, keepFrom, powerOf, total, type Wave } from './envelopes.js';

/** Probes along each axis, by dimension. */
const PROBES = [2049, 129, 37];
const PILOTS = 24;

interface Probes extends WkbSplit {
  readonly grid: Grid;
  readonly power: Float64Array;
}

export interface DataSummary extends Probes {
  /** The mean and the covariance (row by row) of position, under |A|^2. */
  readonly centre: readonly number[];
  readonly covariance: readonly number[];
  /** The length over which the envelope changes: s for exp(-x^2 / (2 s^2)). The shortest over the axes. */
  readonly detail: number;
  /** The root mean square of |k|. */
  readonly wavenumber: number;
  /** The fraction of the norm that lies where the phase turns by less than a radian across the data. */
  readonly stalled: number;
  /** Points spread with the density |A|, so that the flanks are seen too. */
  readonly pilots: Points;
}

function probe(wave: Wave, box: Box): Probes {
  const grid = { min: box.min, max: box.max, points: box.min.map(() => PROBES[box.min.length - 1]) };
  const envelopes = envelopesAt(wave, gridPoints(grid));
  return { ...envelopes, grid, power: powerOf(envelopes.amplitudes) };
}

function axisRow({ rays }: Probes, row: number): Float64Array {
  return rays.coordinates.subarray(row * rays.count, (row + 1) * rays.count);
}

/** The box that holds all but a negligible fraction of the data. */
function occupiedBox(probes: Probes, tolerance: number): Box {
  const { grid, power } = probes;
  const least = keepFrom(power, (tolerance / 30) ** 2);
  const ends = gridSpacing(grid).map((step, axis) => {
    const row = axisRow(probes, axis);
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < row.length; i++) {
      if (power[i] < least) continue;
      low = Math.min(low, row[i]);
      high = Math.max(high, row[i]);
    }
    return [Math.max(grid.min[axis], low - step), Math.min(grid.max[axis], high + step)];
  });
  return { min: ends.map(([low]) => low), max: ends.map(([, high]) => high) };
}

function detailOf({ grid, amplitudes, power }: Probes): number {
  const lengths = gridSpacing(grid).map((step, axis) => {
    const stride = 2 * product(grid.points.slice(axis + 1));
    let slopes = 0;
    for (const values of amplitudes)
      for (let i = 0; i < values.length; i++)
        if (Math.floor(i / stride) % grid.points[axis] > 0) slopes += (values[i] - values[i - stride]) ** 2;
    return Math.min(step * Math.sqrt(total(power) / (2 * slopes)), boxSides(grid)[axis] / 4);
  });
  return Math.min(...lengths);
}

function pilotsOf({ grid, rays, power }: Probes): Points {
  const sizes = power.map(Math.sqrt);
  const gap = total(sizes) / PILOTS;
  const chosen: number[][] = [];
  for (let i = 0, passed = 0, due = gap / 2; i < sizes.length; i++) {
    // An irrational jitter keeps the pilots from lining up with the rows of the probes.
    for (passed += sizes[i]; passed > due; due = gap * (chosen.length + ((0.5 + chosen.length * 0.618034) % 1)))
      chosen.push(pointAt(rays, i).slice(0, grid.min.length));
  }
  return pointsFrom(chosen);
}

function squaredWavenumbers(probes: Probes): Float64Array {
  const dimension = probes.grid.min.length;
  const squares = new Float64Array(probes.rays.count);
  // The phase may have a kink, as at the centre of a spherical wave.
  for (let axis = 0; axis < dimension; axis++)
    axisRow(probes, dimension + axis).forEach((k, i) => (squares[i] += Number.isFinite(k) ? k * k : 0));
  return squares;
}

function refuseStalled(fraction: number): never {
  throw new UnsupportedError(
    'initial.phase',
    `has almost no gradient under ${brief(100 * fraction)} % of the data (by norm), so Gaussian beams have no direction ` +
      'to travel in. Put the oscillation in `phase`, not in `amplitude`, or choose another method.',
  );
}

/** Undefined if the data are zero. Refuses data whose phase gives the rays of a homogeneous branch no direction. */
export function summariseData(wave: Wave, support: Box, tolerance: number): DataSummary | undefined {
  let probes = probe(wave, support);
  if (!Number.isFinite(total(probes.power)))
    throw new InputError('initial', 'is not finite everywhere on its support. Correct it, or shrink the support.');
  if (total(probes.power) === 0) {
    if (wave.wkb.envelopes(gridPoints(probes.grid)).ut.some((value) => value !== 0)) refuseStalled(1);
    return undefined;
  }
  for (let zoom = 0; zoom < 5; zoom++) {
    const box = occupiedBox(probes, tolerance);
    if (boxSides(box).every((side, axis) => side > 0.8 * boxSides(probes.grid)[axis])) break;
    probes = probe(wave, box);
  }

  const { power, grid } = probes;
  const whole = total(power);
  const mean = (value: (i: number) => number): number => {
    let sum = 0;
    for (let i = 0; i < power.length; i++) sum += power[i] * value(i);
    return sum / whole;
  };
  const rows = grid.min.map((_, axis) => axisRow(probes, axis));
  const centre = rows.map((row) => mean((i) => row[i]));
  const covariance = rows.flatMap((x, a) => rows.map((y, b) => mean((i) => (x[i] - centre[a]) * (y[i] - centre[b]))));
  const variance = total(rows.map((_, axis) => covariance[axis * (rows.length + 1)]));
  const squares = squaredWavenumbers(probes);
  const homogeneous = wave.equation.branches.some((branch) => branch.homogeneous);
  const stalled = homogeneous ? Math.sqrt(mean((i) => Number(squares[i] * 2 * variance < 1))) : 0;
  if (stalled ** 2 > 0.5) refuseStalled(stalled);
  const wavenumber = Math.sqrt(mean((i) => squares[i]));
  return { ...probes, centre, covariance, detail: detailOf(probes), wavenumber, stalled, pilots: pilotsOf(probes) };
}
