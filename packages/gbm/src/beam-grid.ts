// Where the beams start: a lattice fine enough for the tolerance, or one beam fitted to the data.
import {
  boxCentre,
  boxSides,
  brief,
  checkLength,
  type Grid,
  gridFrom,
  gridPoints,
  LimitError,
  pointAt,
  pointsFrom,
  product,
} from '@frozenwave/core';
import { determinantOf } from './beams.js';
import { blurred, envelopesAt, relativeDistance, type Wave } from './envelopes.js';
import type { GbmOptions } from './options.js';
import type { DataSummary } from './summary.js';

/** Beams keep their state from one snapshot to the next, at up to 2 kB each. */
const MOST_LATTICE_POINTS = 2e6;
const REFINEMENTS = 8;
const MOST_REFINED_POINTS = 1e5;

export interface BeamGrid {
  readonly grid: Grid;
  readonly spacing: number;
  /** The relative error of the sum as a quadrature. */
  readonly quadratureError: number;
  /** The relative distance between the envelope of the sum and that of the data. */
  readonly misfit: number;
}

function checkSize(grid: Grid, key: string): Grid {
  const size = product(grid.points);
  if (size <= MOST_LATTICE_POINTS) return grid;
  throw new LimitError(
    key,
    `needs a lattice of ${brief(size)} beams, past the limit of ${brief(MOST_LATTICE_POINTS)}. ` +
      'Use wider beams, a wider spacing or a looser tolerance, or choose another method.',
  );
}

function covering({ grid }: DataSummary, spacing: number, key: string): Grid {
  const points = boxSides(grid).map((side) => Math.max(2, 1 + Math.ceil(side / spacing - 1e-9)));
  const origin = boxCentre(grid).map((centre, axis) => centre - (spacing * (points[axis] - 1)) / 2);
  return checkSize(
    gridFrom(
      origin,
      points.map(() => spacing),
      points,
    ),
    key,
  );
}

/** What the pilots say of the beams. */
export interface Prospect {
  readonly width: number;
  readonly bend: number;
  /** The quadrature error of the first lattice once its beams have travelled, given its shifted twin. */
  laterError(lattices: readonly Grid[], spacing: number): Promise<number>;
}

async function assess(
  wave: Wave,
  summary: DataSummary,
  grid: Grid,
  spacing: number,
  prospect: Prospect,
): Promise<BeamGrid> {
  // A shift by half a cell turns the sign of the leading aliases.
  const shift = (values: readonly number[]): number[] => values.map((value) => value + spacing / 2);
  const lattices = [grid, { ...grid, min: shift(grid.min), max: shift(grid.max) }];
  const [own, shifted] = lattices.map((lattice) =>
    envelopesAt(wave, gridPoints(lattice)).amplitudes.map((values) =>
      blurred(values, lattice, summary.grid, prospect.width),
    ),
  );
  const later = await prospect.laterError(lattices, spacing);
  const quadratureError = Math.max(relativeDistance(own, shifted) / 2, later);
  return { grid, spacing, quadratureError, misfit: relativeDistance(own, summary.amplitudes) };
}

/**
 * The trapezoidal rule over Gaussians aliases by exp(-2 (pi s / spacing)^2), with 1 / s^2 = 1 / width^2 + 1 / detail^2.
 * A linear flow leaves that unchanged, and a bend chirps the flanks. From that guess, refines until the error is met.
 */
export async function chooseBeamGrid(
  wave: Wave,
  summary: DataSummary,
  prospect: Prospect,
  { mesh, spacing: given }: GbmOptions,
  tolerance: number,
): Promise<BeamGrid> {
  if (mesh) {
    checkLength(mesh.min, summary.centre.length, 'gbm.mesh.min');
    const [steps, points] = [mesh.step, mesh.points].map((value) => mesh.min.map(() => value));
    return assess(wave, summary, checkSize(gridFrom(mesh.min, steps, points), 'gbm.mesh'), mesh.step, prospect);
  }
  if (given) return assess(wave, summary, covering(summary, given, 'gbm.spacing'), given, prospect);

  const { width, bend } = prospect;
  const reach = Math.sqrt(2 * Math.log((10 * summary.centre.length) / tolerance));
  const chirp = (reach ** 2 * Math.min(bend, 0.5 + (2 * width) / summary.detail)) / 8;
  const band = reach * Math.hypot(1 / width, 1 / summary.detail) * (1 + chirp);
  for (let spacing = (2 * Math.PI) / band, round = 0; ; spacing *= 0.7, round++) {
    const lattice = await assess(wave, summary, covering(summary, spacing, 'gbm.width'), spacing, prospect);
    const spent = round === REFINEMENTS || product(lattice.grid.points) > MOST_REFINED_POINTS;
    if (lattice.quadratureError < tolerance / 4 || spent) return lattice;
  }
}

/** G for which exp(-x.G x / 2) has the data's covariance: the inverse of twice that, by cofactors. */
export function fittedTightness({ centre, covariance }: DataSummary): number[] {
  const d = centre.length;
  const determinant = (matrix: readonly number[]): number =>
    determinantOf(Float64Array.from(matrix.flatMap((value) => [value, 0])), d)[0];
  return covariance.map((_, entry) => {
    const row = entry - (entry % d);
    const replaced = covariance.map((value, i) => (i - (i % d) === row ? Number(i === entry) : value));
    return determinant(replaced) / (2 * determinant(covariance));
  });
}

/** The relative distance between the envelope of one beam at the data's centre and that of the data. */
export function singleBeamMisfit(wave: Wave, summary: DataSummary, tightness: readonly number[]): number {
  const { centre, rays } = summary;
  const d = centre.length;
  const profile = Float64Array.from({ length: rays.count }, (_, probe) => {
    const x = pointAt(rays, probe);
    const offset = (axis: number): number => x[axis] - centre[axis];
    return Math.exp(-tightness.reduce((sum, g, i) => sum + g * offset(i % d) * offset(Math.floor(i / d)), 0) / 2);
  });
  const beam = envelopesAt(wave, pointsFrom([centre])).amplitudes.map((peak) =>
    Float64Array.from({ length: 2 * rays.count }, (_, i) => peak[i & 1] * profile[i >> 1]),
  );
  return relativeDistance(beam, summary.amplitudes);
}
