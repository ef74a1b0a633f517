import type { Points } from '@frozenwave/core';

/** The stencil of assembly/lib/stencil.ts: for each axis, the shift of each point. */
export function stencilOf(offsets: readonly number[]): number[][] {
  const moves = [...offsets.keys()].map((axis) => [axis]);
  for (let high = 1; high < offsets.length; high++) for (let low = 0; low < high; low++) moves.push([low, high]);
  return offsets.map((offset, row) => [
    0,
    ...moves.flatMap((axes) => (axes.includes(row) ? [offset, -offset] : [0, 0])),
  ]);
}

/** The stencil round each of `count` points, whose rows are `stride` apart. */
export function around(stencil: readonly number[][], rows: Float64Array, count: number, stride: number): Points {
  const coordinates = new Float64Array(stencil.length * stencil[0].length * count);
  for (let row = 0, at = 0; row < stencil.length; row++)
    for (const shift of stencil[row])
      for (let centre = 0; centre < count; centre++) coordinates[at++] = rows[row * stride + centre] + shift;
  return { count: stencil[0].length * count, coordinates };
}
