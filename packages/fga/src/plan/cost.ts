import type { Problem } from '@frozenwave/core';
import { LEGS, SECONDS, TYPICAL_STEPS } from './tuning.js';

export function secondsOfLeg({ dimension: d, receivers }: Problem, gaussians: number, steps = TYPICAL_STEPS): number {
  return gaussians * (steps * SECONDS.step[d - 1] + SECONDS.sum[d - 1] + (receivers ? SECONDS.traces : 0));
}

/** For the rest of a run in this many legs, of which the first has this many Gaussians. */
export function secondsOfLegs(problem: Problem, gaussians: number, legs: number): number {
  const entry = problem.dimension - 1;
  const typical = legs > 1 ? LEGS.growth[entry] * gaussians : gaussians;
  return legs * SECONDS.plan[entry] + secondsOfLeg(problem, typical) + (legs - 1) * typical * SECONDS.sum[entry];
}
