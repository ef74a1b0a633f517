// What scalar media and solids have in common on the mesh.
import { gridPoints, type Points, product } from '@frozenwave/core';
import type { CellSpeeds } from '../active-region.js';
import type { Mesh } from '../plan/mesh.js';
import type { Plan } from '../plan/plan.js';
import type { Block } from '../workspace.js';

/** The operator is `unit` times that of the fields, plus `shift`, with lengths in units of the least spacing. */
export interface MeshMedium {
  readonly unit: number;
  readonly shift: number;
  /** A bound on the eigenvalues of the operator, less `shift`. */
  readonly spread: number;
  /** One over the spacing along each axis. */
  readonly density: readonly number[];
  readonly speeds: CellSpeeds;
  /** If the medium has detail whose error only a second mesh can tell: the least order at which that error falls. */
  readonly roughOrder?: number;
}

const BATCH = 2 ** 15;
/** Only where no wave goes is a speed this many times the greatest that the wave meets. It is capped there, to keep the step long. */
export const SPEED_CAP = 8;
/** A smaller weight moves nothing, and its products would be denormal. */
export const LEAST_WEIGHT = 1e-14;

export const reciprocals = (values: Float64Array): Float64Array => values.map((value) => (value > 0 ? 1 / value : 0));

export function scalesOf({ mesh, typical }: Plan): Pick<MeshMedium, 'unit' | 'density'> {
  const least = Math.min(...mesh.spacing);
  return { unit: (typical.weight * typical.stiffness) / least ** 2, density: mesh.spacing.map((step) => least / step) };
}

/**
 * Samples a medium. Outside the region, where it may well be undefined, it then continues by its values on the faces.
 * `rowsOf` lists the arrays of a sample; the first is 0 where the medium is undefined.
 */
export function continuedOutside<Samples>(
  { region }: Mesh,
  points: Points,
  sample: (points: Points) => Samples,
  rowsOf: (samples: Samples) => Float64Array[],
): Samples {
  const samples = sample(points);
  const rows = rowsOf(samples);
  if (!rows[0].includes(0)) return samples;
  const { min, max } = region.box;
  const coordinates = points.coordinates.map((x, i) => {
    const axis = Math.floor(i / points.count);
    return Math.max(min[axis], Math.min(max[axis], x));
  });
  const onFaces = rowsOf(sample({ count: points.count, coordinates }));
  const missing = rows[0].map((value) => Number(value === 0));
  rows.forEach((values, row) => missing.forEach((flag, i) => flag && (values[i] = onFaces[row][i])));
  return samples;
}

/** The mesh in runs of whole planes, each with its points and the number of nodes before it. */
export function* planeRuns(mesh: Mesh, shifted: readonly number[]): Iterable<[Block, Points, number]> {
  const { first, count } = mesh.whole;
  const plane = product(count.slice(1));
  const planes = Math.ceil(BATCH / plane);
  for (let from = 0; from < count[0]; from += planes) {
    const block = { first: first.with(0, from), count: count.with(0, Math.min(planes, count[0] - from)) };
    yield [block, gridPoints(mesh.gridOf(block, shifted)), from * plane];
  }
}
