import { type Grid, gridPoints, pointAt } from '@frozenwave/core';

/** The relative L2 distance from `want`. */
export function relativeError(got: ArrayLike<number>, want: ArrayLike<number>): number {
  if (got.length !== want.length) throw new Error(`${got.length} numbers cannot be compared with ${want.length}.`);
  let [miss, norm] = [0, 0];
  for (let i = 0; i < want.length; i++) {
    miss += (got[i] - want[i]) ** 2;
    norm += want[i] ** 2;
  }
  return Math.sqrt(miss / norm);
}

/** A real function, or a complex one as [re, im], at each point of a grid. */
export function onGrid(grid: Grid, f: (point: number[]) => number | readonly number[]): number[] {
  const points = gridPoints(grid);
  return Array.from({ length: points.count }, (_, index) => f(pointAt(points, index))).flat();
}
