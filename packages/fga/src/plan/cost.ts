// Rough seconds on one core, to weigh choices against each other and to tell when threads are worth starting.
import type { Problem } from '@frozenwave/core';

/** For one Gaussian, by dimension: a step of its ray, and finding it and summing it once. */
const A_STEP = [2e-7, 5e-7, 1.2e-6];
const A_SUM = [1e-6, 2e-6, 5e-6];
/** For one Gaussian to be heard by the receivers. */
const LISTENING = 5e-6;
const PLANNING = [0.02, 0.05, 0.3];
/** Steps in a typical run, for as long as the real number is not known. */
const TYPICAL_STEPS = 12;
/** Later legs start from a wave that has spread, and that carries the noise of the cut-off. */
const GROWTH_WITH_LEGS = [1.5, 2, 3];

/** So many Gaussians take no longer to fly than to plan for. */
export const CHEAP_GAUSSIANS = 20_000;

export function secondsToFly({ dimension, receivers }: Problem, gaussians: number, steps = TYPICAL_STEPS): number {
  return gaussians * (steps * A_STEP[dimension - 1] + A_SUM[dimension - 1] + (receivers ? LISTENING : 0));
}

/** For the rest of a run in this many legs, of which the first has this many Gaussians. */
export function secondsInLegs(problem: Problem, gaussians: number, legs: number): number {
  const typical = legs > 1 ? GROWTH_WITH_LEGS[problem.dimension - 1] * gaussians : gaussians;
  return (
    legs * PLANNING[problem.dimension - 1] +
    secondsToFly(problem, typical) +
    (legs - 1) * typical * A_SUM[problem.dimension - 1]
  );
}
