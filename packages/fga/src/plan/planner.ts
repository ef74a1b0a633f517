import { brief, type Integrator, LimitError, LIMITS, type Problem, product } from '@frozenwave/core';
import { BUDGET, deviationsTo, errorOfCutoff, errorWorthNoWork, HOPELESS } from '../budget.js';
import { GaborTransform } from '../decompose/gabor.js';
import type { FgaOptions } from '../options.js';
import type { Packet } from '../packets/packet.js';
import type { Pilots } from './cloud.js';
import { secondsToFly } from './cost.js';
import { chooseLattice, density, type LatticeChoice } from './lattice.js';
import { checkTimes, type LegPlan } from './leg-plan.js';
import { checkPaths, scanMedium } from './medium-scan.js';
import { cloudOf, resolvedFor } from './phase-space.js';
import { slabOf } from './shard.js';
import { withStrays } from './strays.js';
import { type Checkpoint, chooseStep, flyTo, mostGainOf } from './time-step.js';
import { chooseWidth, naturalWidth, type WidthChoice, type WidthRequest } from './width.js';

/** What all the legs of a run are planned with. */
export interface Setting {
  readonly problem: Problem;
  readonly options: FgaOptions;
  readonly integrator: Integrator;
  /** Hears early of the seconds of work ahead, so that threads can start meanwhile. */
  expect(seconds: number): void;
}

/** Where a leg stands in the life of its wave. */
export interface Journey {
  /** When the first leg started. */
  readonly began: number;
  /** The relative error that all the legs together may make. */
  readonly tolerance: number;
  /** The wave's norm, relative to the whole solution. */
  readonly share: number;
  /** The asymptotic error of the legs before this one. */
  readonly errorSoFar: number;
  /** That of the whole run so far, relative to the whole solution. */
  readonly runError: number;
  /** How long the leg before this one lasted. */
  readonly lastDuration?: number;
}

/** By dimension: rays are cheap in 1-D, and a scout's stencil is dear in 3-D. */
const SCOUTS = [16, 10, 8];
const PILOTS = [512, 160, 128];
const MOST_PILOTS = 1500;
const GAUSSIANS_A_PILOT = 50;
const OUTRIDERS = 40;
const MOST_LEGS = 32;
/** A leg with more Gaussians than this takes longer to fly than to plan again. */
const WORTH_A_SECOND_LOOK = 20_000;

function relaxed({ tolerance, share, runError }: Journey, ownError: number): number {
  const ofRun = errorWorthNoWork(Math.max(runError, ownError * share)) / share;
  return Math.max(tolerance, Math.min(HOPELESS, ofRun), ownError > HOPELESS ? HOPELESS / 4 : 0);
}

/** A loose tolerance looks less far into the tails. */
function fewerFor(tolerance: number, count: number): number {
  return Math.ceil(count * Math.min(1, Math.max(0.2, Math.log(tolerance) / Math.log(1e-3))));
}

function widthRequest(packet: Packet, { problem, options, integrator }: Setting, journey: Journey): WidthRequest {
  const { began, share, lastDuration } = journey;
  const tolerance = relaxed(journey, journey.errorSoFar);
  const { branch } = packet;
  const guess = naturalWidth(packet.profile, branch.homogeneous);
  const { cloud, steps } = cloudOf(packet, guess, tolerance ** 2);
  const threshold = cloud.threshold(tolerance ** 2);
  const remaining = problem.duration - packet.time;
  const whole = problem.duration - began;
  const legs = options.legs ?? (journey.errorSoFar > HOPELESS ? 1 : undefined);
  const forced = legs && Math.min(remaining, whole / legs);
  return {
    problem,
    branch,
    integrator,
    profile: packet.profile,
    pilots: cloud.pilots(fewerFor(tolerance / 10, SCOUTS[problem.dimension - 1]), cloud.threshold(1e-3), 0.7),
    outriders: cloud.pilots(fewerFor(tolerance, OUTRIDERS), threshold, 0.15),
    outridersWidth: guess,
    gaussians: cloud.coordinates(0, threshold).length * product(steps),
    guess,
    share,
    forcedWidth: options.width,
    remaining,
    shortest: forced ?? Math.min(remaining, whole / MOST_LEGS),
    longest: forced ?? Math.min(remaining, 4 * (lastDuration ?? Infinity)),
    tolerance,
  };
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
  const count = volume * density(lattice);
  const fine = lattice.steps.filter((step) => step < 1).length;
  if (!(count > 1.01 * most) || fine === 0) return lattice;
  // No step is made coarser than 1, so the others may have to make up for it.
  const scale = (count / most) ** (1 / fine);
  const steps = lattice.steps.map((step) => Math.max(step, Math.min(1, step * scale)));
  return affordable({ ...lattice, steps }, volume, most);
}

/** A plan, with the pilots behind it. */
interface Draft {
  readonly plan: LegPlan;
  readonly pilots: Pilots;
  /** Those pilots at the end of the leg. */
  readonly arrival: Checkpoint;
  /** The number of Gaussians at lattice steps of 1, and how many times more the stretch asks for. */
  readonly volume: number;
  readonly crowding: number;
  readonly hopeless: boolean;
}

/** Chooses the time step, the cut-off and the lattice for a leg of this width and length. */
function draft(
  packet: Packet,
  { width, duration: wanted, error: smoothError, scouts }: WidthChoice,
  setting: Setting,
  journey: Journey,
): Draft {
  const { problem, options, integrator } = setting;
  const d = problem.dimension;
  const { branch } = packet;
  const end = problem.duration - packet.time > wanted * (1 + 1e-9) ? packet.time + wanted : problem.duration;
  const duration = end - packet.time;
  checkPaths(problem, scouts, wanted);
  const { reflection, scale, kinks } = scanMedium(branch, scouts, wanted, width);
  const error = Math.hypot(smoothError, kinks);

  const legs = duration > 0 ? (problem.duration - journey.began) / duration : 1;
  const ownError = Math.hypot(
    error * Math.sqrt((problem.duration - packet.time) / duration || 1),
    reflection,
    journey.errorSoFar,
  );
  const hopeless = ownError > HOPELESS;
  const tolerance = relaxed(journey, ownError) / Math.sqrt(legs);
  const cutoff = options.cutoff ?? (BUDGET.cutoff * tolerance) / errorOfCutoff(d);
  const field = resolvedFor(packet, width, Math.min(cutoff, tolerance) / 3);
  const { cloud, steps: cloudSteps } = cloudOf(field, width, cutoff ** 2);

  const motion = { branch, integrator, width, errorRate: (BUDGET.timeStep * tolerance) / duration };
  const dense = problem.receivers !== undefined;
  let pilots = cloud.pilots(fewerFor(tolerance, PILOTS[d - 1]), cloud.threshold(cutoff ** 2), 0.15);
  const times = checkTimes(
    problem.times.map((time) => time - packet.time),
    duration,
    dense,
  );
  const stepping = chooseStep({
    motion,
    pilots,
    times,
    dense,
    budget: BUDGET.timeStep * tolerance,
    forced: options.timeStep,
    mostSteps: hopeless ? 64 : undefined,
  });

  const threshold = cloud.threshold(cutoff ** 2 / (options.cutoff ? 1 : tailGain(stepping.checkpoints)));
  const kept = cloud.coordinates(0, threshold);
  const volume = kept.length * product(cloudSteps);
  let needed = chooseLattice(stepping.checkpoints, width, BUDGET.lattice * tolerance);
  let { checkpoints } = stepping;
  // A few rays may stretch far more than the rest. A leg with many Gaussians can afford to look for them.
  const more = Math.min(MOST_PILOTS, Math.floor((volume * density(needed)) / GAUSSIANS_A_PILOT));
  if (more > 2 * PILOTS[d - 1] && density(needed) > 1.5 && !hopeless) {
    pilots = cloud.pilots(more, threshold, 0.15);
    checkpoints = flyTo({ ...motion, step: stepping.step }, pilots, times.slice(-2));
    needed = chooseLattice([...stepping.checkpoints, ...checkpoints], width, BUDGET.lattice * tolerance);
  }
  const lattice = options.latticeStep
    ? { steps: cloudSteps.map(() => options.latticeStep!), checkerboard: false }
    : affordable(
        needed,
        volume,
        hopeless ? Math.min(options.maxGaussians, Math.max(WORTH_A_SECOND_LOOK, 4 * volume)) : options.maxGaussians,
      );
  const expectedCount = volume * density(lattice);
  if (expectedCount > LIMITS.gaussians)
    throw new LimitError(
      options.latticeStep ? 'fga.latticeStep' : 'tolerance',
      `asks for about ${brief(expectedCount)} Gaussians, past the limit of ${brief(LIMITS.gaussians)}. Make it larger.`,
    );

  const reach = deviationsTo(Math.min(cutoff / 10, BUDGET.tail * tolerance));
  const transform = new GaborTransform(field, { ...lattice, width, reach });
  const plan: LegPlan = {
    motion: { ...motion, step: stepping.step },
    end,
    latticeSteps: transform.steps,
    checkerboard: lattice.checkerboard,
    cutoff,
    weakest: Math.sqrt(threshold) * transform.cell,
    expectedCount,
    tolerance,
    timeStepError: stepping.error,
    mostGain: mostGainOf(stepping),
    asymptotic: {
      error: Math.hypot(error, (packet.missing ?? 0) / packet.norm),
      reflection,
      kinks,
      wavelength: (2 * Math.PI) / packet.profile.radial.mean((k) => k),
      mediumScale: scale,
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
  return { plan, pilots, arrival: checkpoints.at(-1)!, volume, crowding: density(needed), hopeless };
}

/** Chooses everything about the leg that starts from `packet`. */
export function planLeg(packet: Packet, setting: Setting, journey: Journey): LegPlan {
  const request = widthRequest(packet, setting, journey);
  let choice = chooseWidth(request);
  setting.expect(secondsToFly(setting.problem, choice.gaussians));
  let best = draft(packet, choice, setting, journey);
  // The first choice knew only the tails of another width. If the real ones stretch far more, or have met
  // something that the scouts missed, look again with them.
  for (let looks = 0; looks < 2 && !best.hopeless; looks++) {
    const reinforced = withStrays(request.pilots, best.pilots, best.arrival, choice.width, journey.share);
    const crowded = best.plan.expectedCount > WORTH_A_SECOND_LOOK && best.crowding > 1.5 * choice.density;
    if (!reinforced && !crowded) break;
    const next = chooseWidth({
      ...request,
      pilots: reinforced ?? choice.scouts.pilots,
      guess: choice.width,
      outriders: best.pilots,
      outridersWidth: choice.width,
      gaussians: best.volume,
    });
    if (!reinforced && next.width === choice.width && next.duration === choice.duration) break;
    [choice, best] = [next, draft(packet, next, setting, journey)];
  }
  return best.plan;
}
