import {
  brief,
  gridSpacing,
  type Integrator,
  LimitError,
  LIMITS,
  nextPowerOfTwo,
  type Problem,
  product,
} from '@frozenwave/core';
import { BUDGET, deviationsTo } from '../budget.js';
import { GaborTransform } from '../decompose/gabor.js';
import type { FgaOptions } from '../options.js';
import { checkSampleCount, type Distribution, normOf, type Packet, type Sampled } from '../packets/packet.js';
import { resampleAxis } from '../packets/resample.js';
import { Cloud } from './cloud.js';
import { chooseLattice, type LatticeChoice } from './lattice.js';
import { checkTimes, type LegPlan } from './leg-plan.js';
import { checkPaths, scanMedium } from './medium-scan.js';
import { slabOf } from './shard.js';
import { type Checkpoint, chooseStep } from './time-step.js';
import { chooseWidth, naturalWidth, type WidthChoice } from './width.js';

/** What all the legs of a run are planned with. */
export interface Setting {
  readonly problem: Problem;
  readonly options: FgaOptions;
  readonly integrator: Integrator;
}

/** Where a leg stands in the life of its wave. */
export interface Journey {
  /** When the first leg started. */
  readonly began: number;
  /** The relative error that all the legs together may make. */
  readonly tolerance: number;
  /** How long the leg before this one lasted. */
  readonly lastDuration?: number;
}

const SCOUTS = 16;
const PILOTS = 128;
const MOST_LEGS = 32;
/** The lattice step of a cloud, by dimension: as coarse as still samples a Gaussian's energy fairly. */
const CLOUD_STEPS = [0.5, 1.5, 2.1];
/** Past this asymptotic error the result is only a sketch, and is not worth fine numerics. */
const HOPELESS = 0.2;

/** The wavenumbers along one axis at which windows of this width pick up more than `level` of the field. */
function bandSeenBy(spectrum: Distribution, width: number, level: number): number[] {
  const [first, last] = spectrum.range(0);
  const reach = deviationsTo(level) / width;
  return [-1, 1].map((side) => {
    let [inside, outside] = side > 0 ? [first, last + reach] : [last, first - reach];
    for (let halving = 0; halving < 10; halving++) {
      const edge = (inside + outside) / 2;
      if (spectrum.mean((k) => Math.exp(-((Math.max(0, side * (edge - k)) * width) ** 2))) > level * level)
        inside = edge;
      else outside = edge;
    }
    return outside;
  });
}

/** The packet on a grid that resolves its band as windows of this width see it. */
function resolvedFor(packet: Packet, width: number, level: number): Sampled {
  const bands = packet.profile.spectrum.map((spectrum) => bandSeenBy(spectrum, width, level));
  const periods = gridSpacing(packet.grid).map((spacing, axis) => spacing * packet.grid.points[axis]);
  const lengths = bands.map(([low, high], axis) => nextPowerOfTwo(((high - low) * periods[axis]) / (2 * Math.PI)));
  checkSampleCount(lengths, 'fga.width');
  return bands.reduce<Sampled>(
    (field, [low, high], axis) => resampleAxis(field, axis, lengths[axis], (low + high) / 2),
    packet,
  );
}

/** A cloud that misses less than `share` of the field's energy. */
function cloudOf(field: Sampled, width: number, share: number): { cloud: Cloud; steps: number[] } {
  const d = field.carrier.length;
  const steps = Array.from({ length: 2 * d }, () => CLOUD_STEPS[d - 1]);
  const transform = new GaborTransform(field, {
    width,
    steps,
    checkerboard: false,
    reach: deviationsTo(Math.sqrt(share) / 10),
  });
  // The level of |psi|^2 that would hold that share if it filled all of the grid's phase space.
  const floor =
    (share * normOf(field.values, field.grid) ** 2 * (Math.sqrt(Math.PI) * width) ** d) / product(field.grid.points);
  return { cloud: new Cloud([...transform.records(floor)].flat(), d, transform.cell), steps: transform.steps };
}

function scout(
  packet: Packet,
  { problem, options, integrator }: Setting,
  { began, tolerance, lastDuration }: Journey,
): WidthChoice {
  const branch = problem.equation.branches[packet.branch];
  const guess = naturalWidth(packet.profile, branch.homogeneous);
  const { cloud } = cloudOf(packet, guess, 0.1);
  const remaining = problem.duration - packet.time;
  const whole = problem.duration - began;
  const forced = options.legs && Math.min(remaining, whole / options.legs);
  return chooseWidth({
    branch,
    integrator,
    profile: packet.profile,
    pilots: cloud.pilots(SCOUTS, cloud.threshold(1e-3), 0.7),
    guess,
    forcedWidth: options.width,
    remaining,
    shortest: forced ?? Math.min(remaining, whole / MOST_LEGS),
    longest: forced ?? Math.min(remaining, 4 * (lastDuration ?? Infinity)),
    tolerance,
  });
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

/** The lattice, made coarser if it would take too many Gaussians. `volume` is their count at steps of 1. */
function affordable(lattice: LatticeChoice, volume: number, most: number): LatticeChoice {
  const count = volume / product(lattice.steps) / (lattice.checkerboard ? 2 : 1);
  if (count <= most) return lattice;
  const scale = (count / most) ** (1 / lattice.steps.length);
  return { ...lattice, steps: lattice.steps.map((step) => Math.max(step, Math.min(1, step * scale))) };
}

/** Chooses the width, the length, the time step, the cut-off and the lattice of the leg that starts from `packet`. */
export function planLeg(packet: Packet, setting: Setting, journey: Journey): LegPlan {
  const { problem, options, integrator } = setting;
  const branch = problem.equation.branches[packet.branch];
  const { width, duration: wanted, error, scouts } = scout(packet, setting, journey);
  const end = problem.duration - packet.time > wanted * (1 + 1e-9) ? packet.time + wanted : problem.duration;
  const duration = end - packet.time;
  checkPaths(problem, scouts, wanted);
  const scan = branch.homogeneous ? scanMedium(branch, scouts, wanted) : { reflection: 0, scale: Infinity };

  const legs = duration > 0 ? (problem.duration - journey.began) / duration : 1;
  const hopeless = Math.hypot(error, scan.reflection) * legs > HOPELESS;
  const tolerance = Math.max(journey.tolerance, hopeless ? HOPELESS / 10 : 0) / Math.sqrt(legs);
  const cutoff = options.cutoff ?? BUDGET.cutoff * tolerance;
  const field = resolvedFor(packet, width, Math.min(cutoff, tolerance) / 3);
  const { cloud, steps: cloudSteps } = cloudOf(field, width, cutoff ** 2);

  const motion = { branch, integrator, width, errorRate: (BUDGET.timeStep * tolerance) / duration };
  const dense = problem.receivers !== undefined;
  const {
    step,
    error: timeStepError,
    checkpoints,
  } = chooseStep({
    motion,
    pilots: cloud.pilots(PILOTS, cloud.threshold(cutoff ** 2), 0.15),
    times: checkTimes(
      problem.times.map((time) => time - packet.time),
      duration,
      dense,
    ),
    dense,
    budget: BUDGET.timeStep * tolerance,
    forced: options.timeStep,
  });

  const threshold = cloud.threshold(cutoff ** 2 / (options.cutoff ? 1 : tailGain(checkpoints)));
  const kept = cloud.coordinates(0, threshold);
  const volume = kept.length * product(cloudSteps);
  const lattice = options.latticeStep
    ? { steps: cloudSteps.map(() => options.latticeStep!), checkerboard: false }
    : affordable(chooseLattice(checkpoints, width, BUDGET.lattice * tolerance), volume, options.maxGaussians);
  const expectedCount = volume / product(lattice.steps) / (lattice.checkerboard ? 2 : 1);
  if (expectedCount > LIMITS.gaussians)
    throw new LimitError(
      options.latticeStep ? 'fga.latticeStep' : 'tolerance',
      `asks for about ${brief(expectedCount)} Gaussians, past the limit of ${brief(LIMITS.gaussians)}. Make it larger.`,
    );

  const transform = new GaborTransform(field, {
    ...lattice,
    width,
    reach: deviationsTo(Math.min(cutoff / 10, BUDGET.tail * tolerance)),
  });
  const d = problem.dimension;
  return {
    motion: { ...motion, step },
    end,
    latticeSteps: transform.steps,
    checkerboard: lattice.checkerboard,
    cutoff,
    weakest: Math.sqrt(threshold) * transform.cell,
    expectedCount,
    tolerance,
    timeStepError,
    asymptotic: {
      error,
      reflection: scan.reflection,
      wavelength: (2 * Math.PI) / packet.profile.radial.mean((k) => k),
      mediumScale: scan.scale,
    },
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
}
