// A few rays, traced first, from which the time step and the width follow, and which show how the beams will fare.
import { evaluateAt, type Integrator, type Points, type WorkContext } from '@frozenwave/core';
import { chooseStepCount, RayBundle } from '@frozenwave/rays';
import { beamRecordLength } from './beam-sum.js';
import { Beams, errorRateOf, type Stepping } from './beams.js';
import { total, type Wave } from './envelopes.js';
import type { Launch } from './launch.js';

export interface BeamRun extends Pick<WorkContext, 'tolerance' | 'pause'> {
  readonly integrator: Integrator;
  readonly duration: number;
}

/** The pilots are compared at this many times, evenly spaced. */
const CHECKS = 4;
const MOST_STEPS = 2 ** 14;
/** A ray that is lost in this many steps has met an undefined medium, not a step that is too long. */
const RESOLVING_STEPS = 128;
/** The fraction of the tolerance that the time step may use. */
const STEP_BUDGET = 1 / 6;
/** A step that turns det Z by more radians than this may soon take the wrong root. */
const MOST_TURN = 1;

/** Pilots are spread with the density |A|, so a mean under |A|^2 weights each by |A|. */
export function weightsOf(launches: readonly Launch[]): number[] {
  const sizes = launches.flatMap(({ energyFractions }) => Array.from(energyFractions, Math.sqrt));
  const whole = total(sizes);
  return sizes.map((size) => size / whole);
}

interface Outcome {
  /** The record and the widths of each pilot, at each check. */
  readonly checks: { readonly record: Float64Array; readonly widths: number[] }[][];
  readonly turn: number;
}

function tracePilots(launches: readonly Launch[], stepping: Stepping, run: BeamRun, count: number): Outcome {
  const batches = launches.map((launch) => new Beams(launch, run.integrator));
  const checks = Array.from({ length: count }, (_, check) =>
    batches.flatMap((beams) => {
      beams.advance((run.duration * (check + 1)) / count, stepping);
      const [records, length] = [beams.records(), beamRecordLength(beams.dimension)];
      return Array.from({ length: beams.count }, (_, beam) => {
        beams.load(beam);
        const widths = Array.from({ length: beams.dimension }, (_, axis) => Math.sqrt(beams.squaredWidth(axis)));
        return { record: records.subarray(beam * length, (beam + 1) * length), widths };
      });
    }),
  );
  return { checks, turn: Math.max(...batches.map((beams) => beams.largestTurn)) };
}

/** Roughly the relative L2 distance between two nearly equal beams. */
function beamDistance(a: Float64Array, b: Float64Array, widths: readonly number[]): number {
  const d = widths.length;
  const [re, im, otherRe, otherIm] = [...a.subarray(-2), ...b.subarray(-2)];
  let phase = Math.atan2(im * otherRe - re * otherIm, re * otherRe + im * otherIm);
  let sum = Math.log(Math.hypot(re, im) / Math.hypot(otherRe, otherIm)) ** 2;
  for (let i = 0; i < d; i++) {
    phase -= a[d + i] * (a[i] - b[i]);
    sum += ((a[i] - b[i]) / widths[i]) ** 2 + ((a[d + i] - b[d + i]) * widths[i]) ** 2;
    for (let j = 0; j < 2 * d; j++) {
      const at = 2 * d * (1 + i) + j;
      sum += (((a[at] - b[at]) * widths[i] * widths[j >> 1]) / 2) ** 2;
    }
  }
  return Math.sqrt(sum + phase ** 2);
}

/** The largest relative change of the pilots at any check. Those that `fine` lost do not count. */
function changeBetween(coarse: Outcome, fine: Outcome, weights: readonly number[]): number {
  const changes = fine.checks.map((pilots, check) => {
    const squares = pilots.map(({ record, widths }, pilot) => {
      if (!record.every(Number.isFinite)) return 0;
      const distance = beamDistance(record, coarse.checks[check][pilot].record, widths);
      return weights[pilot] * (distance < 1 ? distance ** 2 : 1);
    });
    return Math.sqrt(total(squares));
  });
  return Math.max(...changes);
}

/** The longest step that the tolerance allows, or the `given` one, with its estimated error. */
export function chooseTimeStep(
  launches: readonly Launch[],
  run: BeamRun,
  given?: number,
): { timeStep: number; error: number } {
  const { duration, integrator, tolerance } = run;
  const [weights, budget] = [weightsOf(launches), STEP_BUDGET * tolerance];
  const [checks, errorRate] = given ? [1, errorRateOf(run)] : [CHECKS, undefined];
  // Steps are counted from one check to the next.
  const trace = (steps: number): Outcome =>
    tracePilots(launches, { timeStep: duration / (checks * steps), errorRate }, run, checks);
  const { steps, error } = chooseStepCount({
    order: integrator.order,
    budget,
    resolving: RESOLVING_STEPS / checks,
    most: MOST_STEPS / checks,
    forced: given && Math.ceil(duration / given),
    reference: trace,
    error(count, reference) {
      const outcome = trace(count);
      const turning = given ? 0 : budget * (outcome.turn / MOST_TURN) ** integrator.order;
      return Math.max(changeBetween(outcome, reference, weights), turning || 0);
    },
  });
  return { timeStep: given ?? duration / (checks * steps), error };
}

/** How beams stand at one time, as means over the data. */
export interface Condition {
  readonly time: number;
  /** The largest width along an axis. */
  readonly width: number;
  /** How far rays one width from the centre stray from where the beam puts them, in the beam's own widths. */
  readonly bend: number;
}

/** For each pilot, a ray a width away on the wavefront (`component` < d), or a bandwidth away in wavenumber. */
function neighboursOf({ wkb }: Wave, { rays, tightness }: Launch, component: number): Points {
  const { count } = rays;
  const d = wkb.phase.arity;
  const band = Math.sqrt(tightness[(component % d) * (d + 1)]);
  const coordinates = rays.coordinates.slice();
  for (let i = 0; i < count; i++) coordinates[component * count + i] += component < d ? 1 / band : band;
  if (component < d) {
    const phase = evaluateAt(wkb.phase, { count, coordinates: coordinates.subarray(0, d * count) }, 1);
    coordinates.set(phase.subarray(count), d * count);
  }
  return { count, coordinates };
}

/**
 * A linear flow keeps the complex vector G^(-1/2) (Z' dK - Y' dQ) of a neighbour's offset (dQ, dK). It starts as a unit
 * vector, so its drift measures what the Taylor expansion of a first-order beam leaves out.
 */
function squaredDrift(beams: Beams, beam: number, neighbours: RayBundle, component: number): number {
  const { dimension: d, z, y, rays } = beams;
  const offset = (row: number): number => neighbours.row(row)[beam] - rays.row(row)[beam];
  let sum = 0;
  for (let j = 0; j < d; j++) {
    const width = beams.launch.tightness[j * (d + 1)] ** -0.5;
    const band = Math.sqrt(beams.launch.tightness[(component % d) * (d + 1)]);
    let re = component === d + j ? -band : 0;
    let im = component < d ? beams.launch.tightness[j * d + component] / band : 0;
    for (let i = 0; i < d; i++) {
      const at = 2 * (i * d + j);
      re += z[at] * offset(d + i) - y[at] * offset(i);
      im += z[at + 1] * offset(d + i) - y[at + 1] * offset(i);
    }
    sum += (re * re + im * im) * width * width;
  }
  return sum;
}

/** A drift past this says no more than that the beam has failed. */
const LARGEST_BEND = 10;

/** The condition of the pilots at each of `times`. */
export async function conditionsAt(
  wave: Wave,
  launches: readonly Launch[],
  times: readonly number[],
  stepping: Stepping,
  run: BeamRun,
): Promise<Condition[]> {
  const weights = weightsOf(launches);
  const sums = times.map((time) => ({ time, width: 0, bend: 0 }));
  let first = 0;
  for (const launch of launches) {
    const beams = new Beams(launch, run.integrator);
    const axes = Array.from({ length: beams.dimension }, (_, axis) => axis);
    const neighbours = [...axes, ...axes.map((axis) => axis + beams.dimension)].map(
      (component) => new RayBundle(launch.branch.hamiltonian, run.integrator, neighboursOf(wave, launch, component), 0),
    );
    for (const sum of sums) {
      await beams.travel(sum.time, stepping, run);
      for (const rays of neighbours) rays.advance(sum.time, { step: stepping.timeStep });
      for (let beam = 0; beam < beams.count; beam++) {
        beams.load(beam);
        const width = Math.sqrt(Math.max(...axes.map((axis) => beams.squaredWidth(axis))));
        if (!Number.isFinite(width)) continue;
        const bend = Math.sqrt(Math.max(...neighbours.map((rays, index) => squaredDrift(beams, beam, rays, index))));
        sum.width += weights[first + beam] * width;
        sum.bend += weights[first + beam] * (bend < LARGEST_BEND ? bend : LARGEST_BEND);
      }
    }
    first += beams.count;
  }
  return sums;
}
