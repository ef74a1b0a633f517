// Observers that see a source from close by while it acts.
import { brief, briefPoint, pointsFrom, type Problem } from '@frozenwave/core';
import type { Warner } from '../estimate.js';
import { localSymbol, operatorOf, sampleOperator } from '../operator.js';
import type { Emitter } from './emitters.js';

/** Fits to the error of the near field, for each relative change over a radian: of the squared speed, of the stiffness. */
const [SPEED_ERROR, STIFFNESS_ERROR] = [0.03, 0.3];

export function isSeenWithin({ receivers, grid, times }: Problem, { at, from, to }: Emitter, reach: number): boolean {
  const { count = 0, coordinates = [] } = receivers?.points ?? {};
  for (let i = 0; i < count; i++)
    if (at.every((x, axis) => Math.abs(x - coordinates[axis * count + i]) < reach)) return true;
  const touches = grid !== undefined && at.every((x, axis) => x > grid.min[axis] - reach && x < grid.max[axis] + reach);
  return touches && times.some((time) => from < time && time < to);
}

/** The closed form of the near field freezes the medium at the source. Warns if that may pass the tolerance. */
export function warnOfFrozenMedium(
  problem: Problem,
  emitters: readonly Emitter[],
  remedy: string,
  context: Warner,
): void {
  const change = (values: Float64Array): number => Math.hypot(...values.map((value) => value / values[0] - 1));
  for (const { at, wavenumber, footprint } of emitters) {
    const around = at.map((x, axis) => at.with(axis, x + 1 / wavenumber));
    const samples = sampleOperator(operatorOf(problem), pointsFrom([at, ...around]));
    const error =
      SPEED_ERROR * change(localSymbol(samples).largest) + STIFFNESS_ERROR * change(samples.stiffness[0][0]);
    if (error > context.tolerance)
      return context.warn(
        'near-source',
        `The medium varies around the source at ${briefPoint(at)}. Within ${brief(footprint)} of it, ` +
          `while it acts, the field may be off by ${brief(error)}. ${remedy}`,
        error,
      );
  }
}
