// The quick part of the sweep in bench/: on random problems FGA is right, and knows its error.
import { expect, it } from 'vitest';
import { attempt, caseOf, referenceOf } from '../bench/sweep/ray-trial.mjs';

const SEEDS = {
  wells: [4, 5, 6, 9],
  guides: [2, 4],
  randomMedia: [1, 3, 4, 8],
  sources: [6],
  longTimes: [1, 3, 5, 6, 7, 12],
};

it.each(Object.entries(SEEDS).flatMap(([family, seeds]) => seeds.map((seed) => [family, seed])))(
  'in %s, seed %i, the estimate is within a factor of 3 of the error',
  async (family, seed) => {
    const trial = caseOf(family, seed);
    const { error, estimate, warnings } = await attempt(trial, await referenceOf(trial));
    expect(warnings).toEqual([]);
    expect(error).toBeLessThan(2 * trial.tolerance);
    expect(Math.abs(Math.log(error / estimate))).toBeLessThan(Math.log(3));
  },
);
