import { type Box, type Grid, gridFrom, gridSpacing, type Patch } from '@frozenwave/core';

/** The common part of two boxes, if they have one. */
export function intersect(a: Box, b: Box): Box | undefined {
  const min = a.min.map((low, axis) => Math.max(low, b.min[axis]));
  const max = a.max.map((high, axis) => Math.min(high, b.max[axis]));
  return min.every((low, axis) => low <= max[axis]) ? { min, max } : undefined;
}

/** The box with each face moved into `outer`. */
export function clampBox({ min, max }: Box, outer: Box): Box {
  const clamp = (x: number, axis: number): number => Math.max(outer.min[axis], Math.min(outer.max[axis], x));
  return { min: min.map(clamp), max: max.map(clamp) };
}

export function pointBox(point: readonly number[]): Box {
  return { min: point, max: point };
}

/** The greatest absolute coordinate along each axis. */
export function reachOf(box: Box): number[] {
  return box.min.map((low, axis) => Math.max(-low, box.max[axis]));
}

export function holds(outer: Box, inner: Box): boolean {
  return inner.min.every((low, axis) => low >= outer.min[axis] && inner.max[axis] <= outer.max[axis]);
}

/** The part of `grid` that lies in the box, if any. */
export function gridWithin(grid: Grid, box: Box): Omit<Patch, 'values'> | undefined {
  const spacing = gridSpacing(grid);
  const [offset, points]: number[][] = [[], []];
  for (const [axis, step] of spacing.entries()) {
    const place = (x: number): number => (x - grid.min[axis]) / (step || Number.MIN_VALUE);
    const first = Math.max(0, Math.ceil(place(box.min[axis])));
    const last = Math.min(grid.points[axis] - 1, Math.floor(place(box.max[axis])));
    if (!(first <= last)) return undefined;
    offset.push(first);
    points.push(last - first + 1);
  }
  const origin = offset.map((first, axis) => grid.min[axis] + first * spacing[axis]);
  return { grid: gridFrom(origin, spacing, points), offset };
}
