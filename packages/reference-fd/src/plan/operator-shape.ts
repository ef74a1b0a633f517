import type { SmoothFunction, SpatialOperator } from '@frozenwave/core';
import { entryOf } from '@frozenwave/direct';

/** What the form of the stiffness asks of the scheme. */
export interface OperatorShape {
  /** The stiffness along each axis, if it is constant and diagonal: then one centred stencil does. */
  readonly diagonal?: readonly number[];
  /** The pairs of axes that the stiffness couples, the lower axis first. */
  readonly couplings: readonly (readonly [number, number])[];
}

export function shapeOf({ stiffness }: SpatialOperator, dimension: number): OperatorShape {
  const rows: readonly (readonly SmoothFunction[])[] = 'evaluate' in stiffness ? [[stiffness]] : stiffness;
  const couplings = rows.flatMap((row, a) =>
    row.flatMap((entry, b) => (a < b && entry.constant !== 0 ? [[a, b] as const] : [])),
  );
  const diagonal = Array.from({ length: dimension }, (_, axis) => entryOf(rows, axis, axis).constant);
  const plain = couplings.length === 0 && diagonal.every((value) => value !== undefined);
  return { diagonal: plain ? diagonal : undefined, couplings };
}
