// The time step, the cut-off and the lattice for a leg whose width and length are chosen.
import { brief, LimitError, LIMITS, product } from '@frozenwave/core';
import { deviationsTo } from '../launch/gabor.js';
import type { Packet } from '../launch/packet.js';
import { resolvedFor } from '../launch/resample.js';
import type { FgaOptions } from '../options.js';
import { HusimiSample, type Pilots, pilotsFor } from './husimi.js';
import { affordable, chooseLattice, density, type LatticeSteps } from './lattice-steps.js';
import type { LatticePlan, Setting } from './plan.js';
import { type Checkpoint, checkTimes, chooseStep, tracePilots } from './time-step.js';
import { BUDGET, CHEAP_GAUSSIANS, ERROR_OF_CUTOFF, HOPELESS, LATTICE, PILOTS } from './tuning.js';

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

export function discretise(
  packet: Packet,
  leg: Pick<LatticePlan, 'start' | 'end' | 'width' | 'tolerance' | 'asymptotic'>,
  hopeless: boolean,
  { problem, options, context }: Setting,
): Discretisation {
  const { start, end, width, tolerance } = leg;
  const d = problem.dimension;
  const cutoff = options.cutoff ?? (BUDGET.cutoff * tolerance) / ERROR_OF_CUTOFF[d - 1];
  const field = resolvedFor(packet, width, LATTICE.band * Math.min(cutoff, tolerance));
  const husimi = HusimiSample.of(field, width, cutoff ** 2);

  const dense = problem.receivers !== undefined;
  const times = checkTimes(
    problem.times.map((time) => time - start),
    end - start,
    dense,
  );
  let pilots = husimi.pilots(pilotsFor(tolerance, PILOTS.count[d - 1]), husimi.threshold(cutoff ** 2));
  const {
    dynamics,
    error: timeStepError,
    checkpoints,
  } = chooseStep({
    branch: packet.branch,
    integrator: context.integrator,
    width,
    pilots,
    times,
    dense,
    budget: BUDGET.timeStep * tolerance,
    forced: options.timeStep,
    mostSteps: hopeless ? HOPELESS.steps : undefined,
  });
  const mostGain = Math.max(...checkpoints.map((checkpoint) => checkpoint.mostGain));

  const threshold = husimi.threshold(cutoff ** 2 / (options.cutoff ? 1 : tailGain(checkpoints)));
  const q = { coordinates: husimi.coordinates(0, threshold), step: husimi.steps[0] * width };
  const k = { coordinates: husimi.coordinates(d, threshold), step: husimi.steps[d] / width };
  const volume = q.coordinates.length * product(husimi.steps);
  let needed = chooseLattice(checkpoints, width, BUDGET.lattice * tolerance);
  const more = Math.min(PILOTS.most, Math.floor(PILOTS.affordable * volume * density(needed)));
  if (more > 2 * PILOTS.count[d - 1] && density(needed) > PILOTS.stretched && !hopeless) {
    pilots = husimi.pilots(more, threshold);
    checkpoints.push(...tracePilots(dynamics, pilots, times.slice(-2)));
    needed = chooseLattice(checkpoints, width, BUDGET.lattice * tolerance);
  }
  const reach = deviationsTo(Math.min(LATTICE.window * cutoff, BUDGET.tail * tolerance));
  const lattice = { ...allowed(needed, volume, options, hopeless), width, reach };
  const counts = { cutoff, threshold, expectedCount: volume * density(lattice), mostGain };
  const plan = {
    ...leg,
    ...counts,
    timeStep: dynamics.step,
    timeStepError,
    field,
    lattice,
    occupancy: [q, k] as const,
  };
  return { plan, pilots, pilotsAtEnd: checkpoints.at(-1)!, volume, neededDensity: density(needed) };
}
