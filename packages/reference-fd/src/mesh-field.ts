import type { Grid, Wavefield } from '@frozenwave/core';
import type { Breaks, LocalField } from '@frozenwave/direct';

export const MESH_FIELD = 'mesh-field';

/** The solution on a part of the mesh, and zero outside it. */
export interface MeshField extends Wavefield {
  readonly kind: typeof MESH_FIELD;
  readonly mesh: Grid;
  /** The real part and, for a complex problem, the imaginary part, each in C order and divided by `scale`. */
  readonly parts: readonly (Float32Array | Float64Array)[];
  readonly scale: number;
  /** The field's highest wavenumber along each axis, as a fraction of pi / spacing. */
  readonly occupancy: readonly number[];
  /** The flat contacts of a fluid and a solid. */
  readonly breaks?: Breaks;
  /** What the mesh leaves out around the sources that are acting. */
  readonly near: readonly LocalField[];
}
