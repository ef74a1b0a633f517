import {
  addPatch,
  type ComplexArray,
  type Grid,
  type Patch,
  pointAt,
  type Points,
  type Problem,
  type Reconstructor,
  type Wavefield,
} from '@frozenwave/core';
import { type LocalField, localPatch } from '@frozenwave/direct';
import type { FourierSeries } from './mesh.js';
import { patchOf } from './resample.js';

/** The solution at one time: a Fourier series, and the near fields of the sources that are acting. */
export interface FourierField extends Wavefield {
  readonly kind: 'fourier';
  readonly series?: FourierSeries;
  readonly near: readonly LocalField[];
}

/** Patches of the grid that add up to the field. */
function patchesOf({ series, near }: FourierField, grid: Grid): Patch[] {
  return [series && patchOf(series, grid), ...near.map((field) => localPatch(field, grid))].filter((patch) => !!patch);
}

/** Values on a part of the problem's grid, to be added to the snapshot at `problem.times[index]`. */
export interface SnapshotPatch extends Patch {
  readonly index: number;
  /** For a system. */
  readonly component?: number;
}

/** The patches of each component of a snapshot. */
export function snapshotPatches(
  index: number,
  fields: readonly FourierField[],
  { grid, components }: Problem,
): SnapshotPatch[] {
  return fields.flatMap((field, component) =>
    patchesOf(field, grid!).map((patch) => ({ ...patch, index, ...(components && { component }) })),
  );
}

/** Evaluates the Fourier series itself, so that no grid or point sees an error of interpolation. */
export const fourierSeries: Reconstructor<FourierField> = {
  addOnGrid(field: FourierField, grid: Grid, out: ComplexArray): void {
    for (const patch of patchesOf(field, grid)) addPatch(patch, grid.points, out);
  },

  async addAtPoints(field, points: Points, out: ComplexArray, context): Promise<void> {
    for (let i = 0; i < points.count; i++) {
      const point = pointAt(points, i);
      const single = { min: point, max: point, points: point.map(() => 1) };
      for (const patch of patchesOf(field, single)) addPatch(patch, single.points, out.subarray(2 * i, 2 * i + 2));
      await context.pause();
    }
  },
};
