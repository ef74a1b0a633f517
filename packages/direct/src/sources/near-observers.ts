// Observers that see a source from close by while it acts.
import { brief, briefPoint, type Problem } from '@frozenwave/core';
import type { Warner } from '../estimate.js';
import { operatorOf, sampleOperator } from '../operator.js';
import type { Emitter } from './emitters.js';
import { localChange } from './local-change.js';

/** A solid's near field leaves out even the slopes. Fits to its error, for each unit of them over a radian. */
const [FORCE_ERROR, MOMENT_ERROR] = [0.45, 1.4];

export function isSeenWithin({ receivers, grid, times }: Problem, { at, from, to }: Emitter, reach: number): boolean {
  const { count = 0, coordinates = [] } = receivers?.points ?? {};
  for (let i = 0; i < count; i++)
    if (at.every((x, axis) => Math.abs(x - coordinates[axis * count + i]) < reach)) return true;
  const touches = grid !== undefined && at.every((x, axis) => x > grid.min[axis] - reach && x < grid.max[axis] + reach);
  return touches && times.some((time) => from < time && time < to);
}

/** The closed form of the near field knows the medium by its slopes at the source. Warns if that may pass the tolerance. */
export function warnOfFrozenMedium(
  problem: Problem,
  emitters: readonly Emitter[],
  remedy: string,
  context: Warner,
): void {
  const operator = operatorOf(problem);
  for (const { at, wavenumber, footprint, force, moment } of emitters) {
    const change = localChange(at, wavenumber, (points) => sampleOperator(operator, points));
    const slopes = (Math.hypot(...change.massSlope) + Math.hypot(...change.speedSlope)) / wavenumber;
    const error = change.error + slopes * (moment ? MOMENT_ERROR : force ? FORCE_ERROR : 0);
    if (error > context.tolerance)
      context.warn(
        'near-source',
        `The medium varies around the source at ${briefPoint(at)}. Within ${brief(footprint)} of it, ` +
          `while it acts, the field may be off by ${brief(error)}. ${remedy}`,
        error,
      );
  }
}
