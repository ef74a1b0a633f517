import type { Box } from '@frozenwave/core';

export const ENDS = ['min', 'max'] as const;
export type End = (typeof ENDS)[number];

export const outward = (end: End): number => (end === 'min' ? -1 : 1);

/** The box's cross-section at a place along an axis. */
export function faceOf({ min, max }: Box, axis: number, place: number): Box {
  return { min: min.with(axis, place), max: max.with(axis, place) };
}
