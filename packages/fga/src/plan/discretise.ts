// The time step, the cut-off and the lattice for a leg whose width and length are chosen.
import { brief, LimitError, LIMITS, product } from '@frozenwave/core';
import { deviationsTo } from '../launch/gabor.js';
import type { Packet } from '../launch/packet.js';
import { resolvedFor } from '../launch/resample.js';
import type { FgaOptions } from '../options.js';
import { HusimiSample, type Pilots, pilotsFor } from './husimi.js';
import { affordable, chooseLattice, density, type LatticeSteps } from './lattice-steps.js';
import type { LatticePlan, LatticeSum, Setting } from './plan.js';
import { type Checkpoint, checkTimes, chooseStep, tracePilots } from './time-step.js';
import { BUDGET, CHEAP_GAUSSIANS, ERROR_OF_CUTOFF, HOPELESS, LATTICE, PILOTS, SECOND_ORDER } from './tuning.js';

/** A plan, with the pilots behind it. */
export interface Discretisation {
  readonly plan: LatticePlan;
  readonly pilots: Pilots;
  readonly pilotsAtEnd: Checkpoint;
  /** The number of Gaussians at lattice steps of 1, and how many times more the stretch asks for. */
  readonly volume: number;
  readonly neededDensity: number;
}

/** How much more the medium amplifies the weak Gaussians than the strong ones, in energy. */
function tailGain(checkpoints: readonly Checkpoint[]): number {
  const ratios = checkpoints.map(({ gains, weights }) => {
    const alive = [...gains].filter((_, ray) => weights[ray] > 0);
    const overall = 1 / weights.reduce((sum, weight, ray) => sum + (weight && weight / gains[ray] ** 2), 0);
    return alive.reduce((sum, gain) => sum + gain * gain, 0) / alive.length / overall;
  });
  return Math.max(1, ...ratios.filter(Number.isFinite));
}

/** The lattice that is needed, as far as the options and the limits allow. */
function allowed(needed: LatticeSteps, volume: number, options: FgaOptions, hopeless: boolean): LatticeSteps {
  const { latticeStep, maxGaussians } = options;
  const most = Math.min(maxGaussians, hopeless ? Math.max(CHEAP_GAUSSIANS, HOPELESS.density * volume) : Infinity);
  const lattice = latticeStep
    ? { steps: needed.steps.map(() => latticeStep), checkerboard: false }
    : affordable(needed, volume, most);
  const count = volume * density(lattice);
  if (count > LIMITS.gaussians)
    throw new LimitError(
      latticeStep ? 'fga.latticeStep' : 'tolerance',
      `asks for about ${brief(count)} Gaussians, past the limit of ${brief(LIMITS.gaussians)}. Make it larger.`,
    );
  return lattice;
}

export interface LegRequest extends Pick<
  LatticePlan,
  'start' | 'end' | 'width' | 'tolerance' | 'asymptotic' | 'growth'
> {
  /** Errors of the steps add up in phase, so each leg gets less of the tolerance for them. */
  readonly stepBudget: number;
  readonly resolvingStep: number;
  readonly hopeless: boolean;
  /** At second order: the error that the correction may make, relative to its own size, and the longest step for b. */
  readonly correction?: { readonly tolerance: number; readonly step: number; readonly offset: number };
}

export function discretise(
  packet: Packet,
  request: LegRequest,
  { problem, options, context }: Setting,
): Discretisation {
  const { stepBudget: budget, resolvingStep, hopeless, correction, ...leg } = request;
  const { start, end, width, tolerance } = leg;
  const [d, { integrator }] = [problem.dimension, context];
  const cutoffFor = (error: number): number => (BUDGET.cutoff * error) / ERROR_OF_CUTOFF[d - 1];
  const cutoff = options.cutoff ?? cutoffFor(tolerance);
  const field = resolvedFor(packet, width, LATTICE.band * Math.min(cutoff, tolerance));
  const husimi = HusimiSample.of(field, width, cutoff ** 2);

  const dense = problem.receivers !== undefined;
  const times = checkTimes(
    problem.times.map((time) => time - start),
    end - start,
    dense,
  );
  let pilots = husimi.pilots(pilotsFor(tolerance, PILOTS.count[d - 1]), husimi.threshold(cutoff ** 2));
  const limits = {
    budget,
    resolvingStep,
    forced: options.timeStep,
    mostSteps: hopeless ? Math.max(HOPELESS.steps, Math.ceil((end - start) / resolvingStep / 2)) : undefined,
  };
  const {
    dynamics,
    error: timeStepError,
    checkpoints,
  } = chooseStep({ branch: packet.branch, integrator, width, pilots, times, dense, ...limits });
  const mostGain = Math.max(...checkpoints.map((checkpoint) => checkpoint.mostGain));

  /** The Gaussians that are left when the weakest, with this fraction of the norm, are dropped. */
  const kept = (fraction: number, gain: number) => {
    const threshold = husimi.threshold(fraction ** 2 / gain);
    const q = { coordinates: husimi.coordinates(0, threshold), step: husimi.steps[0] * width };
    const k = { coordinates: husimi.coordinates(d, threshold), step: husimi.steps[d] / width };
    return { threshold, occupancy: [q, k] as const, volume: q.coordinates.length * product(husimi.steps) };
  };
  const sumOf = (
    { volume, ...rest }: ReturnType<typeof kept>,
    steps: LatticeSteps,
    level: number,
    timeStep: number,
  ): LatticeSum => ({
    ...rest,
    timeStep,
    lattice: { ...steps, width, reach: deviationsTo(level) },
    expectedCount: volume * density(steps),
  });

  const gain = tailGain(checkpoints);
  const main = kept(cutoff, options.cutoff ? 1 : gain);
  const radians = packet.branch.homogeneous ? width * packet.profile.radial.mean((k) => k) : Infinity;
  const latticeFor = (error: number): LatticeSteps =>
    chooseLattice(checkpoints, width, BUDGET.lattice * error, radians);
  let needed = latticeFor(tolerance);
  const more = Math.min(PILOTS.most, Math.floor(PILOTS.affordable * main.volume * density(needed)));
  if (more > 2 * PILOTS.count[d - 1] && density(needed) > PILOTS.stretched && !hopeless) {
    pilots = husimi.pilots(more, main.threshold);
    checkpoints.push(...tracePilots(dynamics, pilots, times.slice(-2)));
    needed = latticeFor(tolerance);
  }
  const level = Math.min(LATTICE.window * cutoff, BUDGET.tail * tolerance);
  const sum = sumOf(main, allowed(needed, main.volume, options, hopeless), level, dynamics.step);

  const correctionSum = ({ tolerance: loose, step }: NonNullable<LegRequest['correction']>): LatticeSum => {
    const few = kept(Math.max(cutoff, Math.min(SECOND_ORDER.mostCutoff, cutoffFor(loose))), gain);
    const steps = affordable(latticeFor(loose), few.volume, sum.expectedCount);
    const forRays =
      dynamics.step * ((BUDGET.timeStep * loose) / Math.max(budget, timeStepError)) ** (1 / integrator.order);
    return sumOf(few, steps, BUDGET.tail * loose, Math.min(step, Math.max(dynamics.step, forRays)));
  };
  const plan = {
    ...leg,
    ...sum,
    cutoff,
    mostGain,
    resolved: density(sum.lattice) >= density(needed) && !options.latticeStep,
    timeStepError,
    cornerError: sum.lattice.checkerboard ? needed.cornerError : 0,
    field,
    correction: correction && { ...correctionSum(correction), offset: correction.offset },
  };
  return { plan, pilots, pilotsAtEnd: checkpoints.at(-1)!, volume: main.volume, neededDensity: density(needed) };
}
