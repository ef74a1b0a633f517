import { evaluateAt, gridPoints, pointAt, type Points, pointsFrom, type Problem } from '@frozenwave/core';
import { explicitRungeKutta, RK4 } from '@frozenwave/integrators';
import { foldPath } from './fold-path.js';
import { RayBundle } from './ray-bundle.js';
import { unfoldBranch } from './unfold.js';

export interface RayOptions {
  /** About how many rays; 48 by default. */
  readonly count?: number;
  /** Steps along each ray; 200 by default. */
  readonly steps?: number;
}

/** One ray's position at each of `times`. It has a point at each reflection, and ends early where the medium is undefined. */
export interface RayPath {
  readonly times: ArrayLike<number>;
  readonly points: Points;
}

/** Unit vectors spread evenly: both ways, round a circle, or on Fibonacci's spiral. */
function directions(dimension: number, count: number): number[][] {
  if (dimension === 1) return [[1], [-1]];
  return Array.from({ length: count }, (_, index) => {
    if (dimension === 2) return [Math.cos((2 * Math.PI * index) / count), Math.sin((2 * Math.PI * index) / count)];
    const height = 1 - (2 * index + 1) / count;
    const [radius, angle] = [Math.sqrt(1 - height * height), index * Math.PI * (3 - Math.sqrt(5))];
    return [radius * Math.cos(angle), radius * Math.sin(angle), height];
  });
}

/** Starting points (q, k) where the initial data are strong: along the phase gradient, or else in fans. */
function startsFromData({ initial, dimension }: Problem, count: number): number[][] {
  if (!initial) return [];
  const grid = { ...initial.support, points: initial.support.min.map(() => [257, 65, 17][dimension - 1]) };
  const points = gridPoints(grid);
  const { u, ut } = initial.sample(grid);
  const field = u.some((value) => value !== 0) ? u : ut;
  const sizes = Array.from({ length: points.count }, () => 0);
  // A system's components lie one after another.
  field.forEach((value, i) => (sizes[(i >> 1) % points.count] = Math.hypot(sizes[(i >> 1) % points.count], value)));
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (!initial.wkb) {
    const band = initial.band(0.1);
    const middle = band.min.map((low, axis) => (low + band.max[axis]) / 2);
    const radius = Math.max(...band.max.map((high, axis) => high - middle[axis]));
    const centre = pointAt(points, sizes.indexOf(largest));
    return directions(dimension, count).map((unit) => [
      ...centre,
      ...unit.map((part, axis) => middle[axis] + radius * part),
    ]);
  }
  const strong = sizes.flatMap((size, index) => (size >= 0.02 * largest ? [index] : []));
  const chosen = Array.from({ length: Math.min(count, strong.length) }, (_, index) =>
    pointAt(points, strong[Math.floor(((index * 0.618034 + 0.5) % 1) * strong.length)]),
  );
  const phase: Points = { count: chosen.length, coordinates: evaluateAt(initial.wkb.phase, pointsFrom(chosen), 1) };
  return chosen.map((q, index) => [...q, ...pointAt(phase, index).slice(1)]);
}

/** Rays for a picture, from the initial data and from each source, up to the problem's last time. */
export function traceRays(problem: Problem, { count = 48, steps = 200 }: RayOptions = {}): RayPath[] {
  const { dimension, sources, equation, duration } = problem;
  const fan = directions(dimension, Math.max(8, Math.ceil(count / Math.max(1, sources.length))));
  const starts = [
    ...startsFromData(problem, count),
    ...sources.slice(0, count).flatMap(({ at }) => fan.map((unit) => [...at, ...unit])),
  ];
  const { hamiltonian, unfolding } = unfoldBranch(equation.branches[0], problem.boundaries);
  const bundle = new RayBundle(hamiltonian, explicitRungeKutta(RK4), pointsFrom(starts), 0);
  const paths = starts.map((start) => [[...start.slice(0, dimension), 0]]);
  const note = (time: number): void =>
    paths.forEach((path, ray) => path.push([...pointAt(bundle.positions(), ray), time]));
  bundle.advance(duration, { step: duration / steps, onStep: note });
  return paths.map((path) => {
    const finite = path.filter((point) => point.every(Number.isFinite));
    const folded = foldPath(finite, unfolding?.mirrors ?? []).flatMap((piece, index) => piece.slice(index > 0 ? 1 : 0));
    return {
      times: folded.map((point) => point[dimension]),
      points: pointsFrom(folded.map((point) => point.slice(0, -1))),
    };
  });
}
