// Everything that is chosen for one leg: first its width and length, and then its discretisation.
import { InputError, pointAt, pointsFrom, product, type Source } from '@frozenwave/core';
import { concatenated } from '../arrays.js';
import { stretches } from '../estimate/aliasing.js';
import { pointsToCheck, scanMedium } from '../estimate/medium-scan.js';
import type { Launch } from '../launch/lattice.js';
import type { Packet } from '../launch/packet.js';
import { splitSources } from '../launch/sources.js';
import { Outputs } from '../observe/outputs.js';
import { secondsOfLeg } from './cost.js';
import { type Discretisation, discretise } from './discretise.js';
import { HusimiSample, type Pilots, pilotsFor } from './husimi.js';
import type { LatticePlan, LegPlan, Setting, Wave } from './plan.js';
import { checkTimes, chooseStep } from './time-step.js';
import {
  BUDGET,
  CHEAP_GAUSSIANS,
  ERROR_GROWTH_WITH_LEGS,
  errorWorthNoWork,
  HOPELESS,
  LEGS,
  NOTABLE_ERROR,
  PILOTS,
  PROBES,
} from './tuning.js';
import { firstWaves } from './waves.js';
import { chooseWidth, naturalWidth, type WidthChoice, type WidthRequest } from './width.js';

/** The wave's tolerance, loosened where FGA's own error is so large that finer numerics would gain nothing. */
function relaxed({ tolerance, relativeNorm, runError = 0 }: Wave, ownError: number): number {
  const ofRun = errorWorthNoWork(Math.max(runError, ownError * relativeNorm)) / relativeNorm;
  return Math.max(tolerance, Math.min(HOPELESS.error, ofRun), ownError > HOPELESS.error ? HOPELESS.error / 4 : 0);
}

function widthRequest(packet: Packet, wave: Wave, { problem, options, context }: Setting): WidthRequest {
  const tolerance = relaxed(wave, wave.errorSoFar);
  const guess = naturalWidth(packet.profile, packet.branch.homogeneous);
  const husimi = HusimiSample.of(packet, guess, tolerance ** 2);
  const threshold = husimi.threshold(tolerance ** 2);
  const [remaining, whole] = [problem.duration - packet.time, problem.duration - wave.began];
  const legs = options.legs ?? (wave.errorSoFar > HOPELESS.error ? 1 : undefined);
  const forced = legs && Math.min(remaining, whole / legs);
  const probes = pilotsFor(BUDGET.tail * tolerance, PROBES.count[problem.dimension - 1]);
  return {
    problem,
    packet,
    integrator: context.integrator,
    probes: husimi.pilots(probes, husimi.threshold(PROBES.tail), PROBES.bias),
    pilots: husimi.pilots(pilotsFor(tolerance, PILOTS.forWidth), threshold),
    volume: husimi.coordinates(0, threshold).length * product(husimi.steps),
    guess,
    forcedWidth: options.width,
    shortest: forced ?? Math.min(remaining, whole / LEGS.most),
    longest: forced ?? Math.min(remaining, LEGS.lengthening * (wave.lastDuration ?? Infinity)),
    tolerance,
    relativeNorm: wave.relativeNorm,
  };
}

function planFor(
  packet: Packet,
  choice: WidthChoice,
  wave: Wave,
  setting: Setting,
): Discretisation & { hopeless: boolean } {
  const { problem } = setting;
  const { branch, time: start, profile, missing = 0, norm } = packet;
  const { width, probes } = choice;
  const end = problem.duration - start > choice.duration * (1 + 1e-9) ? start + choice.duration : problem.duration;
  const paths = probes.paths(choice.duration);
  problem.checkMedium(pointsToCheck(branch, paths));
  const { reflection, scale: mediumScale, kinks } = scanMedium(branch, paths, width);
  const error = Math.hypot(choice.error, kinks, missing / norm);
  const asymptotic = {
    error,
    reflection,
    kinks,
    wavelength: (2 * Math.PI) / profile.radial.mean((k) => k),
    mediumScale,
  };
  const legsFrom = (time: number): number => (problem.duration - time) / (end - start) || 1;
  const ownError = Math.hypot(error * Math.sqrt(legsFrom(start)), reflection, wave.errorSoFar);
  const tolerance = relaxed(wave, ownError) / Math.sqrt(legsFrom(wave.began));
  const hopeless = ownError > HOPELESS.error;
  return { ...discretise(packet, { start, end, width, tolerance, asymptotic }, hopeless, setting), hopeless };
}

/**
 * A feature much smaller than the wave can slip between a few probes. The many pilots do meet it, and stretch far more
 * than the rest. Gives the probes with some of those outliers added, unless they carry too little to matter.
 */
function withOutliers(probes: Pilots, { plan, pilots, pilotsAtEnd }: Discretisation, wave: Wave): Pilots | undefined {
  const { weights } = pilots;
  // The trace of M'M.
  const stretch = weights.map(() => 0);
  stretches(pilotsAtEnd, plan.width).forEach((entry, i) => (stretch[i % pilotsAtEnd.stride] += entry - 1));
  const typical = Math.exp(weights.reduce((sum, weight, ray) => sum + weight * (Math.log(stretch[ray]) || 0), 0));
  const outliers = [...weights.keys()].filter((ray) => stretch[ray] > PROBES.outlierStretch * typical);
  const chosen = outliers.toSorted((a, b) => weights[b] - weights[a]).slice(0, PROBES.outliers);
  const [all, some] = [outliers, chosen].map((rays) => rays.reduce((sum, ray) => sum + weights[ray], 0));
  if (wave.relativeNorm * Math.sqrt(all) < NOTABLE_ERROR) return undefined;
  const known = Array.from(probes.weights, (_, ray) => pointAt(probes.start, ray));
  return {
    start: pointsFrom([...known, ...chosen.map((ray) => pointAt(pilots.start, ray))]),
    weights: Float64Array.of(
      ...probes.weights.map((weight) => weight * (1 - all)),
      ...chosen.map((ray) => (weights[ray] * all) / some),
    ),
  };
}

export function planLeg(packet: Packet, wave: Wave, setting: Setting): LatticePlan {
  const { problem, context } = setting;
  const request = widthRequest(packet, wave, setting);
  let choice = chooseWidth(request);
  // Threads can start while the rest is planned.
  context.workers.expect(secondsOfLeg(problem, choice.gaussians) / context.shard.count);
  let best = planFor(packet, choice, wave, setting);
  // The first choice knew only the pilots of another width. Choose again if the real ones tell a different story.
  for (let revision = 0; revision < LEGS.revisions && !best.hopeless; revision++) {
    const more = withOutliers(request.probes, best, wave);
    const stretched =
      best.plan.expectedCount > CHEAP_GAUSSIANS && best.neededDensity > PILOTS.stretched * choice.density;
    if (!more && !stretched) break;
    const { pilots, volume } = best;
    const next = chooseWidth({
      ...request,
      probes: more ?? choice.probes.centres,
      guess: choice.width,
      pilots,
      volume,
    });
    if (!more && next.width === choice.width && next.duration === choice.duration) break;
    [choice, best] = [next, planFor(packet, next, wave, setting)];
  }
  return best.plan;
}

/** The asymptotic error that a source would have on the lattice, from the first legs; Infinity if it cannot be done. */
export async function forecastLattice(source: Source, setting: Setting): Promise<number> {
  const { problem, context } = setting;
  const quiet = { ...setting, context: Object.create(context, { warn: { value: () => {} } }) as typeof context };
  try {
    // With no outputs the near field yields nothing, so its first result is the packets.
    const nothing = Object.assign(new Outputs(problem, [], false), { until: problem.duration });
    const packets = (await splitSources([source], quiet, nothing).next()).value as Packet[];
    let squared = 0;
    for (const [packet, wave] of firstWaves(packets, [0, 1], { ...quiet, errors: { ownError: HOPELESS.error } })) {
      const { start, end, asymptotic } = await context.timed('pilots', () => planLeg(packet, wave, quiet));
      squared +=
        (wave.relativeNorm *
          asymptotic!.error *
          ((problem.duration - start) / (end - start)) ** ERROR_GROWTH_WITH_LEGS) **
        2;
    }
    return Math.sqrt(squared);
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

/** On the paper's meshes only the time step is chosen. */
export function planPaperLeg(launch: Launch, { problem, options, context }: Setting): LegPlan {
  const { tolerance, integrator } = context;
  const husimi = new HusimiSample(
    concatenated([...launch.gaussians({ index: 0, count: 1 })]),
    launch.cell,
    launch.steps,
  );
  const [width, dense] = [options.width ?? Math.sqrt(problem.epsilon), problem.receivers !== undefined];
  const { dynamics, error, checkpoints } = chooseStep({
    branch: launch.branch,
    integrator,
    width,
    pilots: husimi.pilots(PILOTS.forWidth, husimi.threshold(tolerance ** 2), PROBES.bias),
    times: checkTimes(problem.times, problem.duration, dense),
    dense,
    budget: BUDGET.timeStep * tolerance,
    forced: options.timeStep,
  });
  const counts = {
    cutoff: 0,
    threshold: husimi.threshold((BUDGET.cutoff * tolerance) ** 2),
    expectedCount: husimi.coordinates(0, 0).length,
  };
  const mostGain = Math.max(...checkpoints.map((checkpoint) => checkpoint.mostGain));
  return {
    start: 0,
    end: problem.duration,
    tolerance,
    width,
    timeStep: dynamics.step,
    timeStepError: error,
    ...counts,
    mostGain,
  };
}
