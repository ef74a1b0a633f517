import {
  boundsOf,
  type Box,
  boxSides,
  brief,
  briefPoint,
  growBox,
  hull,
  InputError,
  interiorOf,
  pointAt,
  pointsFrom,
  type Problem,
  rangeOf,
  type RunContext,
} from '@frozenwave/core';
import { clampBox, holds, intersect, pointBox, reachOf } from '../boxes.js';
import type { Warner } from '../estimate.js';
import { isUniform, localSymbol, operatorOf, sampleOperator } from '../operator.js';
import { explore } from './explore.js';
import { matters, type Reach, reachOn, windowOf } from './reach.js';
import { type DataExtent, extentOfData } from './start.js';
import { checkWalls } from './walls.js';

/** Bounds on the wave in space, wavenumber and speed: what a direct solver must know before it lays a mesh. */
export interface WaveBounds {
  /** The start, and all that the wave can reach and still get from to an observer in time; or else the `domain`. */
  readonly box: Box;
  /** The faces at which `box` cuts that region short, so that they must absorb. At the others even a wall goes unseen. */
  readonly absorbing: { readonly min: readonly boolean[]; readonly max: readonly boolean[] };
  /** The initial data without their negligible tails, and the sources. */
  readonly start: Box;
  /** The grid and the receivers. */
  readonly observed: Box;
  /** The highest |k| that the wave takes on in the box, and the highest along each axis. */
  readonly wavenumber: number;
  readonly wavenumbers: readonly number[];
  /** The same, leaving out a tail that holds `fraction` of the wave's norm. */
  wavenumberAt(fraction: number): number;
  /** For what fraction of the run a wave that matters can be where its |k| is above `ratio` times the highest. */
  timeAbove(ratio: number): number;
  /** Whether a wave that matters may come near this point. */
  reaches(point: readonly number[]): boolean;
  /** The range of the angular frequency; for an equation of first order, of the eigenvalues of L. */
  readonly lowestFrequency: number;
  readonly frequency: number;
  /** The range of the group speed. */
  readonly slowest: number;
  readonly fastest: number;
  /** The most by which the medium can amplify one part of the wave against another. */
  readonly gain: number;
  /** The relative norm of waves that the data start, and that are too short to be followed. */
  readonly missed: number;
  /** How many of its shortest wavelengths the wave travels. */
  readonly wavelengths: number;
  /** The part of space in which the wave matters between two times; none if it is never seen. */
  window(from: number, to: number): Box | undefined;
}

/** The part of the tolerance that may be lost in the tails which the bounds leave out. */
const OVERLOOKED = 0.1;
function observedBox({ grid, times, receivers }: Problem): Box {
  return hull([times.length > 0 ? grid : undefined, receivers && boundsOf(receivers.points)].filter((box) => !!box));
}

/** The seeds for the data and the sources, and the speed and wavenumber with which the wave sets out. */
function seedsOf(problem: Problem, data: DataExtent | undefined, fraction: number) {
  const fromData = Array.from({ length: data?.points.count ?? 0 }, (_, i) => pointAt(data!.points, i));
  const points = pointsFrom([...fromData, ...problem.sources.map(({ at }) => at)]);
  const samples = sampleOperator(operatorOf(problem), points);
  const { largest } = localSymbol(samples);
  const levelsAt = (tail: number): Float64Array => {
    const k = data?.wavenumberAt(tail) ?? 0;
    return largest.map((value, i) =>
      i < fromData.length
        ? value * k * k + (samples.potential?.[i] ?? 0)
        : problem.sources[i - fromData.length].wavelet.highestFrequency(tail) ** 2,
    );
  };
  const levels = levelsAt(fraction);
  const [, greatest] = rangeOf(largest);
  const wavenumber = data?.wavenumberAt(fraction) ?? Math.sqrt(rangeOf(levels)[1] / greatest);
  const speed = problem.equation.timeOrder === 2 ? Math.sqrt(greatest) : 2 * greatest * wavenumber;
  return { points, levels, levelsAt, speed, wavenumber };
}

/** `start` holds the initial data and the sources. */
export function checkDomain(problem: Problem, domain: Box, start: Box): void {
  const slack = boxSides(domain).map((side) => side * 1e-9);
  const parts = [
    [start, 'the initial data and the sources'],
    [observedBox(problem), 'the grid and the receivers'],
  ] as const;
  for (const [inner, what] of parts)
    if (!holds(growBox(domain, slack), inner))
      throw new InputError(
        'domain',
        `must hold ${what}, from ${briefPoint(inner.min)} to ${briefPoint(inner.max)}. Enlarge it, or leave it out.`,
      );
}

/** The highest wavenumber over the nodes that matter, when each node's level is passed through `lower`. */
function highestWavenumber({ level, potential, smallest }: Reach, lower = (value: number) => value): number {
  let square = 0;
  for (let node = 0; node < level.length; node++)
    if (level[node] > -Infinity && smallest[node] > 0)
      square = Math.max(square, (lower(level[node]) - potential[node]) / smallest[node]);
  return Math.sqrt(square);
}

/** The time from the first arrival at any node where |k| can pass `wavenumber`, to the last time that one matters. */
function timeAbove({ level, potential, smallest, earliest, latest }: Reach, wavenumber: number): number {
  let [from, to] = [Infinity, -Infinity];
  for (let node = 0; node < level.length; node++) {
    if (!(level[node] - potential[node] > smallest[node] * wavenumber ** 2)) continue;
    from = Math.min(from, earliest[node]);
    to = Math.max(to, latest[node]);
  }
  return Math.max(0, to - from);
}

/** With no `domain`, a face absorbs only if the speed beyond it grows without bound. The user should know. */
export function warnOfRunaway({ domain }: Problem, { absorbing, box }: WaveBounds, warn: RunContext['warn']): void {
  if (domain || ![...absorbing.min, ...absorbing.max].includes(true)) return;
  warn(
    'unbounded-speed',
    'The speed grows so fast that the wave may get to infinity and back within the run. The medium is therefore used ' +
      `only from ${briefPoint(box.min)} to ${briefPoint(box.max)}, and what leaves that box is lost; long waves may ` +
      'echo from its faces. Shorten the run, or choose the box with `domain`.',
  );
}

/** The forecasts of both direct solvers and the run that follows all ask for the same bounds. */
const lastBounds = new WeakMap<Problem, { readonly tolerance: number; readonly bounds?: WaveBounds }>();

/** Nothing, if the problem has no wave: its data vanish and it has no sources. */
export function boundWave(problem: Problem, tolerance: number): WaveBounds | undefined {
  if (lastBounds.get(problem)?.tolerance !== tolerance)
    lastBounds.set(problem, { tolerance, bounds: findBounds(problem, tolerance) });
  return lastBounds.get(problem)!.bounds;
}

function findBounds(problem: Problem, tolerance: number): WaveBounds | undefined {
  const { sources, domain, duration, equation } = problem;
  const operator = operatorOf(problem);
  const fraction = OVERLOOKED * tolerance;
  const data = extentOfData(problem, fraction);
  if (!data && sources.length === 0) return undefined;
  if (data) problem.checkMedium(data.points);
  const bulk = hull([...(data ? [data.box] : []), ...sources.map(({ at }) => pointBox(at))]);
  const outer = hull([bulk, data?.outerBox ?? bulk]);
  const start = (domain && intersect(outer, domain)) ?? outer;
  const observed = observedBox(problem);
  const seeds = seedsOf(problem, data, fraction);
  // A reflected path is a path too, so the planes only cut the region short.
  const interior = interiorOf(problem.boundaries ?? [], problem.dimension);
  const inside = (box: Box): Box => clampBox(box, interior);
  const reachOver = (box: Box): Reach => reachOn(inside(box), problem, seeds, observed, fraction);

  if (domain) checkDomain(problem, domain, inside(bulk));
  const travel = seeds.speed * duration + (2 * Math.PI) / seeds.wavenumber;
  const { reach, cut } = domain
    ? { reach: reachOver(domain), cut: domain }
    : explore(start, observed, travel, interior, reachOver);
  checkWalls(problem, reach);

  const needed = inside(hull([start, windowOf(reach) ?? start]));
  // The window is a cell wider than its nodes, so it passes a face just when a node on that face matters.
  const slack = reach.graph.spacing.map((step) => step / 2);
  const speeds = reach.speed.filter((value, node) => value > 0 && matters(reach, node));
  const [slowest, fastest] = speeds.length > 0 ? rangeOf(speeds) : [seeds.speed, seeds.speed];
  const [, top] = rangeOf(seeds.levels);
  const bottom = Math.min(top, rangeOf(reach.potential.filter((_, node) => matters(reach, node)))[0]);
  const wavenumberAt = (tail: number): number => {
    const [, lower] = rangeOf(seeds.levelsAt(Math.max(tail, fraction)));
    const atStart = data?.wavenumberAt(Math.max(tail, fraction)) ?? seeds.wavenumber * Math.sqrt(lower / top);
    return Math.max(
      atStart,
      highestWavenumber(reach, (level) => (equation.timeOrder === 2 ? (level * lower) / top : lower)),
    );
  };
  const wavenumber = wavenumberAt(fraction);
  const frequency = equation.timeOrder === 2 ? Math.sqrt(Math.max(0, top)) : top;
  const [lowest, highest] = rangeOf(reach.amplitude.filter((value, node) => value > 0 && matters(reach, node)));
  const { graph } = reach;
  const reached: boolean[] = [];
  const keepsBand = data && sources.length === 0 && isUniform(operator);
  return {
    box: domain ?? (cut && intersect(needed, cut)) ?? needed,
    absorbing: {
      min: needed.min.map((low, axis) => cut !== undefined && low < cut.min[axis] - slack[axis]),
      max: needed.max.map((high, axis) => cut !== undefined && high > cut.max[axis] + slack[axis]),
    },
    start,
    observed,
    wavenumber,
    wavenumbers: keepsBand ? reachOf(data.band).map((k) => Math.min(k, wavenumber)) : start.min.map(() => wavenumber),
    wavenumberAt,
    timeAbove: (ratio) => Math.min(1, timeAbove(reach, ratio * highestWavenumber(reach)) / duration || 1),
    reaches(point) {
      const node = graph.nearest({ count: 1, coordinates: Float64Array.from(point) }, 0);
      const near = (): Box => growBox(pointBox(pointAt(graph.points, node)), graph.spacing);
      return (reached[node] ??= graph.nodesWithin(near()).some((other) => matters(reach, other)));
    },
    lowestFrequency: equation.timeOrder === 2 ? 0 : bottom,
    frequency,
    slowest,
    fastest,
    missed: data?.missed ?? 0,
    gain: Math.max(1, highest / lowest || 1),
    wavelengths: ((equation.timeOrder === 2 ? frequency : 2 * (top - bottom)) * duration) / (2 * Math.PI),
    window: (from, to) => windowOf(reach, from, to),
  };
}

/** Such waves are lost or out of phase, which makes an error of up to twice their norm. */
export function warnOfMissedWaves({ missed = 0 }: Pick<DataExtent, 'missed'>, context: Warner): void {
  if (2 * missed <= context.tolerance) return;
  context.warn(
    'rough-start',
    'The initial data lie on a jump or on fine detail of the medium, and so start waves far shorter than their own, which ' +
      `are not followed. Expect an error of up to ${brief(2 * missed)}, above the tolerance of ${brief(context.tolerance)}. ` +
      'Start the wave where the medium is smooth, or from a source.',
    2 * missed,
  );
}
