// Nothing bounds the wave of a general matrix beforehand, so the meshes follow all of it. What leaves a `domain` is cut off.
import { type Box, growBox, type Problem } from '@frozenwave/core';
import { checkDomain, extentOfData, intersect, reachOf } from '@frozenwave/direct';
import { BUDGET } from '../budget.js';
import type { Bounds } from '../forecast.js';
import { levelledOff } from '../scope.js';
import type { Scope } from '../solver.js';
import { MatrixDispersion, matrixMedium } from './matrix-medium.js';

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
  const { band } = data;
  const speeds = reachOf(new MatrixDispersion(operator, components, data.box).velocities(band));
  const reached = (time: number): Box => {
    const box = growBox(
      data.box,
      speeds.map((speed) => speed * time),
    );
    return (domain && intersect(box, domain)) ?? box;
  };
  const [box, fastest, radius] = [reached(duration), Math.max(...speeds), data.wavenumberAt(tolerance)];
  const dispersion = new MatrixDispersion(operator, components, box);
  // A wave keeps its frequency: what the medium takes from that, the wavenumber makes up for at about the group speed.
  const likelyWavenumber = Math.min(
    dispersion.refracted({ band, radius }, duration).wavenumber,
    radius + (dispersion.variation(band) / fastest || 0),
  );
  const window = domain ?? growBox(box, Infinity);
  return {
    problem,
    scope: {
      medium: matrixMedium(operator, components, duration),
      window: () => window,
      likelyWavenumber,
      checkMedium: (points) => problem.checkMedium(points),
      frequency: 0,
    },
    bounds: { box, start: data.box, fastest, wavenumberAt: () => radius, window: (_from, to) => reached(to) },
  };
}
