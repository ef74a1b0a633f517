// The tolerance is relative to the whole wave. An output that sees almost none of it may be all error, with any method.
import { depthInside } from '../contracts/boundary.js';
import type { Source } from '../contracts/initial-data.js';
import { evaluateAt } from '../contracts/medium.js';
import type { RunContext } from '../contracts/method.js';
import type { Problem } from '../contracts/problem.js';
import type { NumberArray } from '../contracts/result.js';
import { boxCentre, boxSides, type Grid, gridPoints, pointAt, pointsFrom, product } from '../geometry.js';
import { brief, briefPoint } from '../text.js';

/** A signal stands clear of the error if its peak is this many tolerances of the wave, or this fraction of it. */
const [CLEAR_TOLERANCES, CLEAR_FRACTION] = [10, 0.1];
/** By dimension: the points along each axis at which the data are measured. */
const DATA_POINTS = [1021, 47, 17];
/** By dimension: the far field of a unit source, at unit speed, frequency and distance. */
const FAR_FIELD = [1 / 2, 1 / Math.sqrt(8 * Math.PI), 1 / (4 * Math.PI)];
/** The tail of a wavelet above its typical frequency: half of its energy. */
const TYPICAL = Math.SQRT1_2;
/** This fraction of the run leaves room for a slower path. */
const WELL_WITHIN = 0.7;
/** At most this many sources, or faint receivers, are looked at. */
const MOST_TRIED = 16;
/** One value in so many, a prime, usually shows that a snapshot is clear. */
const GLIMPSE = 97;

function peakOf(values: Float64Array): number {
  let peak = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > peak) peak = Math.abs(values[i]);
  return peak;
}

/** The frequency and the group speed of the first branch. */
function motionAt({ equation, dimension }: Problem, at: readonly number[], wavenumber: number) {
  const jet = evaluateAt(
    equation.branches[0].hamiltonian,
    pointsFrom([[...at, ...at.map((_, axis) => (axis === 0 ? wavenumber : 0))]]),
    1,
  );
  return { frequency: Math.abs(jet[0]), speed: Math.hypot(...jet.subarray(1 + dimension)) };
}

/** The frequency of WKB data's phase where these samples of them peak, which their band reaches at least. Else 0. */
function carrierFrequency(problem: Problem, grid: Grid, samples: Float64Array): number {
  const { wkb, support } = problem.initial!;
  const peak = peakOf(samples);
  if (!wkb || peak === 0) return 0;
  const index = (samples.findIndex((value) => Math.abs(value) === peak) >> 1) % product(grid.points);
  const jet = evaluateAt(wkb.phase, pointsFrom([pointAt(gridPoints(grid), index)]), 1);
  return motionAt(problem, boxCentre(support), Math.hypot(...jet.subarray(1))).frequency || 0;
}

/** The factor on a source's wavelet in u_tt, for waves of this wavenumber. */
function strengthOf({ equation }: Problem, { at, force, moment }: Source, wavenumber: number): number {
  if (!force && !moment) return 1;
  const density = equation.elastic ? evaluateAt(equation.elastic.density, pointsFrom([at]))[0] : 1;
  return (
    (peakOf(Float64Array.from(force ?? [])) + wavenumber * peakOf(Float64Array.from(moment?.flat() ?? []))) / density
  );
}

/** The far field of the strongest source, as far away as it has got. */
function sourceAmplitude(problem: Problem): (time: number) => number {
  const { dimension, sources } = problem;
  const stride = Math.ceil(sources.length / MOST_TRIED);
  const fields = sources
    .filter((_, index) => index % stride === 0)
    .map((source) => {
      const { at, wavelet } = source;
      const [[from, to], frequency] = [wavelet.span(0.1), wavelet.highestFrequency(TYPICAL)];
      const peak = peakOf(Float64Array.from({ length: 97 }, (_, i) => wavelet.value(from + ((to - from) * i) / 96)));
      const { speed } = motionAt(problem, at, 1);
      const strength = peak * strengthOf(problem, source, frequency / speed);
      const near = (FAR_FIELD[dimension - 1] * strength * frequency ** (dimension - 2)) / speed ** dimension;
      return (time: number) => near / (1 + frequency * time) ** ((dimension - 1) / 2) || 0;
    });
  return (time) => Math.max(0, ...fields.map((field) => field(time)));
}

/**
 * Gives a test of whether a signal with this peak is lost in the error of the whole wave at a time. That error is the
 * tolerance times the amplitude that the wave would have if it spread evenly over all that it can reach.
 */
export function faintTest(problem: Problem, tolerance: number): (peak: number, time: number) => boolean {
  const { initial, dimension, duration } = problem;
  const clear = Math.min(CLEAR_FRACTION, CLEAR_TOLERANCES * tolerance);
  const fromSources = sourceAmplitude(problem);
  if (!initial) return (peak, time) => peak <= clear * fromSources(time);

  const { support } = initial;
  const grid = { ...support, points: support.min.map(() => DATA_POINTS[dimension - 1]) };
  const data = initial.sample(grid);
  const [u, ut] = [data.u, data.ut].map((values) =>
    Math.sqrt((2 * values.reduce((sum, value) => sum + value * value, 0)) / values.length),
  );
  const longestSwing = Math.min(duration, 1 / carrierFrequency(problem, grid, data.ut));
  let motion: ReturnType<typeof motionAt> | undefined;
  return (peak, time) => {
    if (peak <= clear * fromSources(time)) return true;
    // This bound usually settles it, and saves the search for the band.
    if (peak > clear * Math.max(u, ut * longestSwing)) return false;
    const { min, max } = initial.band(CLEAR_FRACTION);
    motion ??= motionAt(problem, boxCentre(support), Math.hypot(...min.map((low, axis) => Math.max(-low, max[axis]))));
    const { frequency, speed } = motion;
    const dilution = product(boxSides(support).map((side) => side / (side + 2 * speed * time)));
    return peak <= clear * Math.max(u, ut * Math.min(time, 1 / frequency)) * Math.sqrt(dilution);
  };
}

/** Whether a straight path from a source or from the data, at the speed there, ends at the point well within the run. */
function isWithinReach(problem: Problem, point: readonly number[]): boolean {
  const { sources, initial, duration, equation } = problem;
  const origins = sources.map(({ at, wavelet }) => ({ at, from: wavelet.span(TYPICAL)[0] }));
  if (initial && equation.branches[0].homogeneous) origins.push({ at: boxCentre(initial.support), from: 0 });
  const speedAt = (at: readonly number[]): number => motionAt(problem, at, 1).speed;
  const there = speedAt(point);
  return origins.some(
    ({ at, from }) =>
      Math.hypot(...at.map((x, axis) => x - point[axis])) <
      WELL_WITHIN * Math.min(there, speedAt(at)) * (duration - from),
  );
}

/**
 * Warns if the grid is faint at all times, or if traces are. The far end of a line of receivers often lies beyond the
 * first arrival, which is no fault: such traces count only if they are at least half of all.
 */
export class FaintCheck {
  private isFaint?: ReturnType<typeof faintTest>;
  private gridIsClear = false;
  private gridPeak = 0;

  constructor(
    private readonly problem: Problem,
    private readonly context: RunContext,
  ) {}

  takeSnapshot({ values }: NumberArray, time: number): void {
    if (this.gridIsClear) return;
    const glimpse = peakOf(
      Float64Array.from({ length: Math.ceil(values.length / GLIMPSE) }, (_, i) => values[GLIMPSE * i]),
    );
    const peak = this.faint(glimpse, time) ? peakOf(values) : glimpse;
    this.gridPeak = Math.max(this.gridPeak, peak);
    this.gridIsClear = !this.faint(peak, time);
  }

  close(traces?: NumberArray): void {
    const { problem, context } = this;
    const { receivers, times } = problem;
    const cause = `below the error of the whole wave at the tolerance ${brief(context.tolerance)}`;
    const remedy =
      'Check the units of the medium, the times and the positions; or lower the tolerance to resolve so faint a part.';
    if (times.length > 0 && !this.gridIsClear)
      context.warn('faint', `The field on the grid peaks at ${brief(this.gridPeak)}, which is ${cause}. ${remedy}`);
    if (!receivers || !traces) return;
    const { count } = receivers.points;
    const length = traces.values.length / count;
    const all = Array.from({ length: count }, (_, index) => index);
    const free = problem.boundaries?.filter(({ type }) => type === 'free') ?? [];
    const isOnSurface = (index: number): boolean =>
      free.some((plane) => depthInside(plane, receivers.points.coordinates[plane.axis * count + index]) <= 0);
    if (all.every(isOnSurface))
      return context.warn(
        'faint',
        'Every receiver lies on a free surface, where the field is zero. Give them a depth.',
      );
    const faint = all.filter(
      (index) =>
        !isOnSurface(index) &&
        this.faint(peakOf(traces.values.subarray(index * length, (index + 1) * length)), problem.duration),
    );
    const reached = (index: number): boolean => isWithinReach(problem, pointAt(receivers.points, index));
    if (
      2 * faint.length < count &&
      !faint.filter((_, i) => i % Math.ceil(faint.length / MOST_TRIED) === 0).some(reached)
    )
      return;
    const which =
      faint.length === count
        ? 'Every trace is'
        : `${faint.length} of ${count} traces, the first at ${briefPoint(pointAt(receivers.points, faint[0]))}, ${faint.length > 1 ? 'are' : 'is'}`;
    context.warn(
      'faint',
      `${which} empty, or ${cause}: the wave does not get there in time, or almost none of it does. ${remedy}`,
    );
  }

  /** A shard holds a part of the wave, which may well be faint. Without a branch there is no speed to judge by. */
  private faint(peak: number, time: number): boolean {
    if (this.context.shard.count > 1 || this.problem.equation.branches.length === 0) return false;
    return (this.isFaint ??= faintTest(this.problem, this.context.tolerance))(peak, time);
  }
}
