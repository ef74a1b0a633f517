import { type Box, boxSides, type Points, type Problem } from '@frozenwave/core';
import { operatorOf, sampleOperator } from '../operator.js';
import type { Survey } from '../survey/survey.js';
import type { Sampler } from './local-medium.js';

/** What a run covers. */
export interface Scope {
  readonly sample: Sampler;
  /** Where the wave matters from this time on; nowhere if it will never be seen. */
  window(time: number): Box | undefined;
  /** The highest wavenumber that refraction can give, if that is known. */
  readonly wavenumber?: number;
  /** The highest angular frequency. */
  readonly frequency: number;
}

/** Beyond an absorbing face the medium levels off within this share of the box's side. */
const LEVELLING = 0.1;

/** Points past the absorbing faces are drawn back towards them, by a map with eight continuous derivatives. */
function levelledOff({ count, coordinates }: Points, { box, absorbing }: Survey): Points {
  const moved = coordinates.slice();
  boxSides(box).forEach((side, axis) => {
    const level = (excess: number): number => excess / (1 + (excess / (LEVELLING * side)) ** 8) ** (1 / 8);
    const [low, high] = [box.min[axis], box.max[axis]];
    for (let at = axis * count; at < (axis + 1) * count; at++) {
      if (absorbing.min[axis] && moved[at] < low) moved[at] = low - level(low - moved[at]);
      if (absorbing.max[axis] && moved[at] > high) moved[at] = high + level(moved[at] - high);
    }
  });
  return { count, coordinates: moved };
}

/**
 * Nothing is absorbed: a wave that leaves through an absorbing face runs on in a medium that no longer turns it back.
 * Cutting off a wave of second order in time reflects it, so that waits until the echo would come too late.
 */
export function scopeOf(problem: Problem, survey: Survey): Scope {
  const { duration, equation } = problem;
  const { absorbing, fastest, wavenumber, frequency } = survey;
  const operator = operatorOf(problem);
  const open = [...absorbing.min, ...absorbing.max].includes(true);
  return {
    sample: (points) => sampleOperator(operator, open ? levelledOff(points, survey) : points),
    window(time) {
      const box = survey.window(time, duration);
      const run = equation.timeOrder === 2 ? (1 + 3 * LEVELLING) * fastest * (duration - time) : 0;
      return (
        box && {
          min: box.min.map((low, axis) => (absorbing.min[axis] ? low - run : low)),
          max: box.max.map((high, axis) => (absorbing.max[axis] ? high + run : high)),
        }
      );
    },
    wavenumber,
    frequency,
  };
}
