import type { BoundaryInput } from '@frozenwave/core';

export type Kind = BoundaryInput['type'];
export type Plane = readonly [axis: number, at: number, side: BoundaryInput['side'], type: Kind];

export const listed = (planes: readonly Plane[]): BoundaryInput[] =>
  planes.map(([axis, at, side, type]) => ({ ['xyz'[axis]]: at, side, type }));

/** A point and its images within `distance` of it, found by reflecting in the planes until nothing new comes. */
export function imagesOf(
  point: number[],
  planes: readonly Plane[],
  distance: number,
): { at: number[]; sign: number }[] {
  const found = new Map([[point.map(() => 0).join(), { at: point, sign: 1, cells: point.map(() => 0) }]]);
  for (const { at, sign, cells } of found.values())
    for (const [axis, place, side, type] of planes) {
      const image = {
        at: at.with(axis, 2 * place - at[axis]),
        sign: type === 'free' ? -sign : sign,
        cells: cells.with(axis, (side === 'min' ? -1 : 1) - cells[axis]),
      };
      const isNear = Math.hypot(...image.at.map((x, other) => x - point[other])) < distance;
      if (isNear && !found.has(image.cells.join())) found.set(image.cells.join(), image);
    }
  return [...found.values()];
}
