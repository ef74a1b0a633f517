// The time and the error that a plan leads to.
import { gridSpacing, type Problem, product, type RunContext, secondsFor } from '@frozenwave/core';
import type { Outlook } from './plan.js';

/** Seconds on one core for each count of work. */
const RATES = { runs: 0.08, beams: 7e-5, steps: 1e-7, records: 1.2e-6, values: 2.5e-9, pairs: 1e-9 };
/** No field is further than this from one of its own norm. */
const LARGEST_ERROR = 2;

/** `work` is for the record, from which the rates are fitted. */
export function forecastOf({ beams: all, timeStep, widest }: Outlook, problem: Problem, context: RunContext) {
  const { dimension, duration, times, grid, receivers } = problem;
  const beams = all / context.shard.count;
  const stops = times.length + (receivers?.samples ?? 0);
  const diameter = 2 * widest * Math.sqrt(-2 * Math.log(context.tolerance / 10));
  const covered = grid && gridSpacing(grid).map((step, axis) => Math.min(grid.points[axis], 1 + diameter / step || 1));
  const work = {
    runs: 1,
    beams,
    steps: beams * dimension ** 2 * (stops + (duration / timeStep || 0)),
    records: beams * dimension ** 2 * stops,
    values: covered ? beams * times.length * product(covered) : 0,
    pairs: receivers ? beams * receivers.samples * receivers.points.count : 0,
  };
  return { work, seconds: secondsFor({ ...work, values: work.values / context.workers.threads }, RATES) };
}

/** `lost` is the fraction of the norm whose rays were lost. */
export function errorsOf({ errors }: Outlook, lost = 0): Record<string, number> & { total: number } {
  const parts = Object.entries({ ...errors, lost }).map(
    ([name, error]) => [name, error < LARGEST_ERROR ? error : LARGEST_ERROR] as const,
  );
  const whole = Math.hypot(...parts.map(([, error]) => error));
  return { ...Object.fromEntries(parts), total: Math.min(LARGEST_ERROR, whole) };
}
