import type { Problem, RunContext } from '@frozenwave/core';
import type { LegPlan } from './plan.js';
import { LEGS, SECONDS, TYPICAL_STEPS } from './tuning.js';

/** Each component of a system costs about as much as a scalar wave. */
export function secondsOfLeg(
  { dimension: d, receivers, components }: Problem,
  gaussians: number,
  steps = TYPICAL_STEPS,
): number {
  return (
    (components?.length ?? 1) *
    gaussians *
    (steps * SECONDS.step[d - 1] + SECONDS.sum[d - 1] + (receivers ? SECONDS.traces : 0))
  );
}

/** For the rest of a run in this many legs, of which the first has this many Gaussians. */
export function secondsOfLegs(problem: Problem, gaussians: number, legs: number): number {
  const entry = problem.dimension - 1;
  const typical = legs > 1 ? LEGS.growth[entry] * gaussians : gaussians;
  return legs * SECONDS.plan[entry] + secondsOfLeg(problem, typical) + (legs - 1) * typical * SECONDS.sum[entry];
}

export function secondsOfCorrection({ dimension }: Problem, gaussians: number, steps: number): number {
  return gaussians * steps * SECONDS.correction[dimension - 1];
}

/** For the rest of a run, in legs like this one. */
export function secondsOfPlan(problem: Problem, { start, end, expectedCount, timeStep, correction }: LegPlan): number {
  const [entry, duration] = [problem.dimension - 1, end - start];
  const legs = (problem.duration - start) / duration || 1;
  const stops = problem.times.filter((time) => time > start && time <= end).length;
  const first =
    secondsOfLeg(problem, expectedCount, duration / timeStep) +
    Math.max(0, stops - 1) * expectedCount * SECONDS.sum[entry];
  const second = correction
    ? secondsOfCorrection(problem, correction.expectedCount, duration / correction.timeStep)
    : 0;
  return legs * SECONDS.plan[entry] + (first + second) * (1 + (legs - 1) * LEGS.growth[entry]);
}

/** Work of so many seconds on one thread, on the threads at hand. */
export function wallSeconds(seconds: number, { workers, shard }: RunContext): number {
  const parallel = Math.max(0, (SECONDS.parallelFraction * seconds) / shard.count - SECONDS.threadStart);
  return seconds / shard.count - parallel * (1 - 1 / workers.threads);
}
