// From one mesh of a rough medium to the next.
import type { Plan } from './plan.js';
import { isAffordable, refined } from './planner.js';

/** The ratios of one spacing to the next: the first, and the least and the greatest. */
export const FIRST_RATIO = 1.4;
const [LEAST_RATIO, MOST_RATIO] = [1.25, 2];

/** The ratio for an error that is `excess` times its budget and falls at this order; none if it is within it. */
export function nextRatio(excess: number, order: number): number | undefined {
  if (!(excess > 1)) return undefined;
  return Math.max(LEAST_RATIO, Math.min(MOST_RATIO, 1.1 * excess ** (1 / Math.max(2, order))));
}

/** The plan refined by as much of `ratio` as is affordable. See `isAffordable` for `first` and `slowdown`. */
export function finerBy(plan: Plan, ratio: number, first: Plan, slowdown = 1): Plan | undefined {
  for (let tried = ratio; tried >= LEAST_RATIO; tried /= 1.1) {
    const finer = refined(plan, tried);
    if (isAffordable(finer, first, slowdown)) return finer;
  }
  return undefined;
}
