import type { Box } from '@frozenwave/core';

/** The common part of two boxes, if they have one. */
export function intersect(a: Box, b: Box): Box | undefined {
  const min = a.min.map((low, axis) => Math.max(low, b.min[axis]));
  const max = a.max.map((high, axis) => Math.min(high, b.max[axis]));
  return min.every((low, axis) => low <= max[axis]) ? { min, max } : undefined;
}

export function padBox(box: Box, margins: readonly number[]): Box {
  return {
    min: box.min.map((low, axis) => low - margins[axis]),
    max: box.max.map((high, axis) => high + margins[axis]),
  };
}

export function pointBox(point: readonly number[]): Box {
  return { min: point, max: point };
}

/** The greatest absolute coordinate along each axis. */
export function reachOf(box: Box): number[] {
  return box.min.map((low, axis) => Math.max(-low, box.max[axis]));
}

/** The box of the points that `keep` accepts; `coordinates` has a row of `count` for each axis. */
export function boundsOf(
  { count, coordinates }: { count: number; coordinates: Float64Array },
  keep: (index: number) => boolean = () => true,
): Box | undefined {
  const min = Array.from({ length: coordinates.length / count }, () => Infinity);
  const max = min.map(() => -Infinity);
  for (let i = 0; i < count; i++) {
    if (!keep(i)) continue;
    for (let axis = 0; axis < min.length; axis++) {
      min[axis] = Math.min(min[axis], coordinates[axis * count + i]);
      max[axis] = Math.max(max[axis], coordinates[axis * count + i]);
    }
  }
  return min[0] <= max[0] ? { min, max } : undefined;
}

export function holds(outer: Box, inner: Box): boolean {
  return inner.min.every((low, axis) => low >= outer.min[axis] && inner.max[axis] <= outer.max[axis]);
}
