// Near a free surface a wave and its image nearly cancel, and the errors of the numerics do not.
import { type Boundary, depthInside, pointAt } from '@frozenwave/core';
import type { Target } from './visibility.js';

/** Outputs that are weaker than this, as those on the surface itself are, get no more work. */
const LEAST_REMAINDER = 1e-3;

const freeOnes = (planes: readonly Boundary[] = []): Boundary[] => planes.filter(({ type }) => type === 'free');

/** The size of a source's field at the targets over that without its images, from the phase between their straight paths. */
export function remainderAt(
  targets: readonly Target[],
  source: readonly number[],
  wavenumber: number,
  planes?: readonly Boundary[],
): number {
  const remainders = targets.map(({ centres, counts }) => {
    const squares = counts.map((count, index) => {
      const point = pointAt(centres, index);
      const direct = Math.hypot(...point.map((x, axis) => x - source[axis]));
      return freeOnes(planes).reduce((square, plane) => {
        const [from, to] = [source, point].map((place) => Math.max(0, depthInside(plane, place[plane.axis])));
        return square * Math.min(1, wavenumber * (Math.sqrt(direct ** 2 + 4 * from * to) - direct)) ** 2;
      }, count);
    });
    return Math.sqrt(squares.reduce((sum, square) => sum + square) / counts.reduce((sum, count) => sum + count));
  });
  return Math.max(LEAST_REMAINDER, Math.min(1, ...remainders));
}

/** The same over all directions, for the deepest of some sources. */
export function remainderOf(
  sources: readonly (readonly number[])[],
  wavenumber: number,
  planes?: readonly Boundary[],
): number {
  const each = sources.map((at) =>
    freeOnes(planes).reduce(
      (size, plane) => size * Math.min(1, Math.SQRT2 * wavenumber * depthInside(plane, at[plane.axis])),
      1,
    ),
  );
  return Math.max(LEAST_REMAINDER, ...each);
}
