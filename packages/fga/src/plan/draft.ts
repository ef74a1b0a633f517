// The time step, the cut-off and the lattice for a leg whose width and length are chosen.
import { brief, LimitError, LIMITS, product } from '@frozenwave/core';
import { BUDGET, deviationsTo, errorOfCutoff, HOPELESS } from '../budget.js';
import { GaborTransform } from '../decompose/gabor.js';
import type { FgaOptions } from '../options.js';
import type { Packet } from '../packets/packet.js';
import { fewerFor, type Pilots } from './cloud.js';
import { CHEAP_GAUSSIANS } from './cost.js';
import { type Journey, relaxed, type Setting } from './journey.js';
import { affordable, chooseLattice, density, type LatticeChoice } from './lattice.js';
import { type Asymptotics, checkTimes, type LegPlan } from './leg-plan.js';
import { checkPaths, scanMedium } from './medium-scan.js';
import { cloudOf, resolvedFor } from './phase-space.js';
import { slabOf } from './shard.js';
import { type Checkpoint, chooseStep, flyTo, mostGainOf } from './time-step.js';
import type { WidthChoice } from './width.js';

/** By dimension: rays are cheap in 1-D. */
const PILOTS = [512, 160, 128];
const MOST_PILOTS = 1500;
const GAUSSIANS_A_PILOT = 50;
const STEPS_OF_A_SKETCH = 64;

/** A plan, with the pilots behind it. */
export interface Draft {
  readonly plan: LegPlan;
  readonly pilots: Pilots;
  /** Those pilots at the end of the leg. */
  readonly arrival: Checkpoint;
  /** The number of Gaussians at lattice steps of 1, and how many times more the stretch asks for. */
  readonly volume: number;
  readonly crowding: number;
  readonly hopeless: boolean;
}

/** How much more the medium amplifies the weak Gaussians than the strong ones, in energy. */
function tailGain(checkpoints: readonly Checkpoint[]): number {
  return checkpoints.reduce((worst, { gains, shares }) => {
    const alive = [...gains].filter((_, ray) => shares[ray] > 0);
    const overall = 1 / shares.reduce((sum, share, ray) => sum + (share && share / gains[ray] ** 2), 0);
    return Math.max(
      worst,
      Math.min(1e4, alive.reduce((sum, gain) => sum + gain * gain, 0) / alive.length / overall || 1),
    );
  }, 1);
}

function asymptoticsOf(
  { branch, profile, missing = 0, norm }: Packet,
  { scouts, duration, width, error }: WidthChoice,
): Asymptotics {
  const { reflection, scale, kinks } = scanMedium(branch, scouts, duration, width);
  return {
    error: Math.hypot(error, kinks, missing / norm),
    reflection,
    kinks,
    wavelength: (2 * Math.PI) / profile.radial.mean((k) => k),
    mediumScale: scale,
  };
}

/** The lattice that is needed, as far as the options and the limits allow. `volume` is the count at steps of 1. */
function allowed(
  needed: LatticeChoice,
  volume: number,
  { latticeStep, maxGaussians }: FgaOptions,
  hopeless: boolean,
): LatticeChoice {
  const most = hopeless ? Math.min(maxGaussians, Math.max(CHEAP_GAUSSIANS, 4 * volume)) : maxGaussians;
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

export function draft(
  packet: Packet,
  choice: WidthChoice,
  { problem, options, integrator }: Setting,
  journey: Journey,
): Draft {
  const { width } = choice;
  const d = problem.dimension;
  const remaining = problem.duration - packet.time;
  const end = remaining > choice.duration * (1 + 1e-9) ? packet.time + choice.duration : problem.duration;
  const duration = end - packet.time;
  checkPaths(problem, choice.scouts, choice.duration);

  const asymptotic = asymptoticsOf(packet, choice);
  const ownError = Math.hypot(
    asymptotic.error * Math.sqrt(remaining / duration || 1),
    asymptotic.reflection,
    journey.errorSoFar,
  );
  const hopeless = ownError > HOPELESS;
  const tolerance = relaxed(journey, ownError) / Math.sqrt((problem.duration - journey.began) / duration || 1);
  const cutoff = options.cutoff ?? (BUDGET.cutoff * tolerance) / errorOfCutoff(d);
  const field = resolvedFor(packet, width, Math.min(cutoff, tolerance) / 3);
  const { cloud, steps: cloudSteps } = cloudOf(field, width, cutoff ** 2);

  const budget = BUDGET.timeStep * tolerance;
  const course = { branch: packet.branch, integrator, width, errorRate: budget / duration };
  const dense = problem.receivers !== undefined;
  const stops = problem.times.map((time) => time - packet.time);
  const times = checkTimes(stops, duration, dense);
  let pilots = cloud.pilots(fewerFor(tolerance, PILOTS[d - 1]), cloud.threshold(cutoff ** 2), 0.15);
  const mostSteps = hopeless ? STEPS_OF_A_SKETCH : undefined;
  const stepping = chooseStep({ motion: course, pilots, times, dense, budget, forced: options.timeStep, mostSteps });
  const motion = { ...course, step: stepping.step };

  let { checkpoints } = stepping;
  const threshold = cloud.threshold(cutoff ** 2 / (options.cutoff ? 1 : tailGain(checkpoints)));
  const kept = cloud.coordinates(0, threshold);
  const volume = kept.length * product(cloudSteps);
  let needed = chooseLattice(checkpoints, width, BUDGET.lattice * tolerance);
  // A few rays may stretch far more than the rest. A leg with many Gaussians can afford to look for them.
  const more = Math.min(MOST_PILOTS, Math.floor((volume * density(needed)) / GAUSSIANS_A_PILOT));
  if (more > 2 * PILOTS[d - 1] && density(needed) > 1.5 && !hopeless) {
    pilots = cloud.pilots(more, threshold, 0.15);
    checkpoints = [...checkpoints, ...flyTo(motion, pilots, times.slice(-2))];
    needed = chooseLattice(checkpoints, width, BUDGET.lattice * tolerance);
  }
  const lattice = allowed(needed, volume, options, hopeless);

  const reach = deviationsTo(Math.min(cutoff / 10, BUDGET.tail * tolerance));
  const transform = new GaborTransform(field, { ...lattice, width, reach });
  const plan: LegPlan = {
    motion,
    end,
    latticeSteps: transform.steps,
    checkerboard: lattice.checkerboard,
    cutoff,
    weakest: Math.sqrt(threshold) * transform.cell,
    expectedCount: volume * density(lattice),
    tolerance,
    timeStepError: stepping.error,
    mostGain: mostGainOf(stepping),
    asymptotic,
    seeds(shard) {
      if (shard.count === 1) return transform.records(threshold);
      const first = {
        q: kept,
        k: cloud.coordinates(d, threshold),
        stepQ: cloudSteps[0] * width,
        stepK: cloudSteps[d] / width,
      };
      return transform.records(threshold, slabOf(shard, first, transform.steps[0] * width));
    },
  };
  return { plan, pilots, arrival: checkpoints.at(-1)!, volume, crowding: density(needed), hopeless };
}
