// No travel times bound the wave of a general matrix, so the meshes follow all of it. What leaves a `domain` is cut off.
import { type Box, boxSides, growBox, type Problem } from '@frozenwave/core';
import { checkDomain, extentOfData, holds, intersect, reachOf } from '@frozenwave/direct';
import { BUDGET } from '../budget.js';
import { cube } from '../dispersion.js';
import type { Bounds } from '../forecast.js';
import { levelledOff } from '../scope.js';
import type { Scope } from '../solver.js';
import { frequencyRange, highestWavenumber } from './highest-wavenumber.js';
import { MatrixDispersion, matrixMedium } from './matrix-medium.js';

/** The region in reach is widened this often at most, until it grows by less than this fraction. */
const MOST_LOOKS = 8;
const SETTLED = 0.05;

/** Nothing, if the equation has no matrix or the problem no wave. The `bounds` are guesses, for the forecast alone. */
export function matrixScope(
  given: Problem,
  tolerance: number,
): { problem: Problem; scope: Scope; bounds: Bounds } | undefined {
  const { domain, duration } = given;
  const data = given.equation.matrix && extentOfData(given, BUDGET.dropped * tolerance);
  if (!data) return undefined;
  given.checkMedium(data.points);
  if (domain) checkDomain(given, domain, data.box);
  const problem = domain ? levelledOff(given, domain) : given;
  const [operator, components] = [problem.equation.matrix!, problem.components!.length];
  const { branches } = given.equation;
  const { band } = data;
  const radius = data.wavenumberAt(tolerance);
  const dispersionIn = (box: Box) => new MatrixDispersion(operator, components, box);
  const reached = (speeds: readonly number[], time: number): Box => {
    const box = growBox(
      data.box,
      speeds.map((speed) => speed * time),
    );
    return (domain && intersect(box, domain)) ?? box;
  };
  const speeds = reachOf(dispersionIn(data.box).velocities(band));
  const box = reached(speeds, duration);

  /** How far the wave gets depends on its wavenumbers, and those on where it gets. */
  const wavenumberBound = (): number | undefined => {
    const frequencies = frequencyRange(branches, data.box, radius);
    for (let [look, within, bound] = [0, box, radius]; look < MOST_LOOKS; look++) {
      bound = highestWavenumber(branches, within, frequencies, bound);
      if (bound === Infinity) break;
      const next = reached(reachOf(dispersionIn(within).velocities(cube(band, bound))), duration);
      if (
        holds(
          growBox(
            within,
            boxSides(within).map((side) => SETTLED * side),
          ),
          next,
        )
      )
        return bound;
      within = next;
    }
    return undefined;
  };
  const window = domain ?? growBox(box, Infinity);
  return {
    problem,
    scope: {
      medium: matrixMedium(operator, components, duration),
      window: () => window,
      wavenumber: wavenumberBound(),
      likelyWavenumber: dispersionIn(box).refracted({ band, radius }, duration, Infinity).wavenumber,
      checkMedium: (points) => problem.checkMedium(points),
      frequency: 0,
    },
    bounds: {
      box,
      start: data.box,
      fastest: Math.max(...speeds),
      wavenumberAt: () => radius,
      window: (_from, to) => reached(speeds, to),
    },
  };
}
