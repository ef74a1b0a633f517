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

export function holds(outer: Box, inner: Box): boolean {
  return inner.min.every((low, axis) => low >= outer.min[axis] && inner.max[axis] <= outer.max[axis]);
}
