// Everything that is chosen for one leg: first its width and length, and then its discretisation.
import { type Branch, concatenate, pointAt, pointsFrom, product } from '@frozenwave/core';
import { typicalStretch } from '../estimate/aliasing.js';
import type { Suspect } from '../estimate/errors.js';
import { pointsToCheck, scanMedium } from '../estimate/medium-scan.js';
import type { Launch } from '../launch/lattice.js';
import type { Packet } from '../launch/packet.js';
import { secondsOfLeg } from './cost.js';
import { type Discretisation, discretise } from './discretise.js';
import { HusimiSample, type Pilots, pilotsFor } from './husimi.js';
import { type Asymptotics, type LatticePlan, type LegPlan, projectedError, type Setting, type Wave } from './plan.js';
import { atOnce, type Planning } from './planning.js';
import { checkTimes, chooseStep } from './time-step.js';
import {
  BUDGET,
  CHEAP_GAUSSIANS,
  errorWorthNoWork,
  HOPELESS,
  LEGS,
  NOTABLE_ERROR,
  PILOTS,
  PROBES,
  SECOND_ORDER,
} from './tuning.js';
import { chooseWidth, naturalWidth, type WidthChoice, type WidthRequest } from './width.js';

/** The wave's tolerance, loosened where FGA's own error is so large that finer numerics would gain nothing. */
function relaxed({ tolerance, relativeNorm, runError = 0 }: Wave, ownError: number): number {
  const ofRun = errorWorthNoWork(Math.max(runError, ownError * relativeNorm)) / relativeNorm;
  return Math.max(tolerance, Math.min(HOPELESS.error, ofRun), ownError > HOPELESS.error ? HOPELESS.error / 4 : 0);
}

function widthRequest(
  packet: Packet,
  wave: Wave,
  { problem, options, context }: Setting,
  tail: number = PROBES.tail,
): WidthRequest {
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
    probes: husimi.pilots(probes, husimi.threshold(tail), PROBES.bias),
    pilots: husimi.pilots(pilotsFor(tolerance, PILOTS.forWidth), threshold),
    volume: husimi.coordinates(0, threshold).length * product(husimi.steps),
    guess,
    forcedWidth: options.width,
    // The paper's split errs at first order, so its recipe stays there.
    forcedOrder: options.order ?? (options.split === 'wkb' ? 1 : undefined),
    errorSoFar: wave.errorSoFar,
    shortest: forced ?? Math.min(remaining, whole / LEGS.most),
    longest: forced ?? Math.min(remaining, LEGS.lengthening * (wave.lastDuration ?? Infinity)),
    tolerance,
    relativeNorm: wave.relativeNorm,
  };
}

/** The correction's own sum errs by this, relative to the wave. */
const correctionBudget = ({ error, correctable }: WidthChoice, tolerance: number): number =>
  SECOND_ORDER.budget * Math.max(Math.min(error, SECOND_ORDER.ofSquare * correctable ** 2), tolerance);

function asymptoticsOf(
  { branch, profile, missing = 0, norm }: Packet,
  choice: WidthChoice,
  { problem }: Setting,
): Asymptotics {
  const paths = choice.probes.paths(choice.duration);
  problem.checkMedium(pointsToCheck(branch, paths));
  const scan = scanMedium(branch, paths, choice.width);
  return {
    ...scan,
    planes: choice.planes,
    error: Math.hypot(choice.error, scan.kinks, choice.planes, missing / norm),
    wavelength: (2 * Math.PI) / profile.radial.mean((k) => k),
  };
}

function planFor(
  packet: Packet,
  choice: WidthChoice,
  wave: Wave,
  setting: Setting,
): Discretisation & { hopeless: boolean } {
  const { problem } = setting;
  const [start, { width, probes, correctable }] = [packet.time, choice];
  const end = problem.duration - start > choice.duration * (1 + 1e-9) ? start + choice.duration : problem.duration;
  const own = asymptoticsOf(packet, choice, setting);
  const ownError = projectedError({ start, end, asymptotic: own }, wave, problem);
  const legs = (problem.duration - wave.began) / (end - start) || 1;
  const close = ownError > BUDGET.packet * wave.tolerance && ownError < wave.tolerance;
  const tolerance = (relaxed(wave, ownError) * (close ? BUDGET.besideAsymptotic : 1)) / Math.sqrt(legs);
  const hopeless = ownError > HOPELESS.error;

  const budget = Math.min(SECOND_ORDER.loosest * correctable, correctionBudget(choice, tolerance / Math.sqrt(legs)));
  const corrected = choice.order === 2 && correctable > 0 && end > start;
  const correction = corrected
    ? {
        tolerance: budget / correctable,
        step: probes.correctionStep(width, choice.duration, BUDGET.timeStep * budget),
        offset: probes.offset,
      }
    : undefined;
  const asymptotic = { ...own, error: Math.hypot(own.error, corrected ? budget : 0) };
  // The correction's own error grows with it. Nothing tells when the other parts arise.
  const last = choice.history.at(-1)!.error;
  const growing = (last ** 2 + asymptotic.error ** 2 - own.error ** 2) / asymptotic.error ** 2;
  const growth = [{ time: 0, error: 0 }, ...choice.history].map(({ time, error }) => ({
    time,
    toCome: growing * (1 - (error / last) ** 2) || 0,
  }));
  const stepping = { stepBudget: (BUDGET.timeStep * tolerance) / Math.sqrt(legs), resolvingStep: probes.setting.step };
  return {
    ...discretise(
      packet,
      { start, end, width, tolerance, asymptotic, growth, hopeless, correction, ...stepping },
      setting,
    ),
    hopeless,
  };
}

/**
 * A feature much smaller than the wave can slip between a few probes. The many pilots do meet it, and stretch far more
 * than the rest. Gives the probes with some of those outliers added, unless they carry too little to matter.
 */
function withOutliers(probes: Pilots, { plan, pilots, pilotsAtEnd }: Discretisation, wave: Wave): Pilots | undefined {
  const { weights } = pilots;
  const { each: stretch, typical } = typicalStretch(pilotsAtEnd, weights, plan.width);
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

export function* planLeg(packet: Packet, wave: Wave, setting: Setting): Planning<LatticePlan> {
  const { problem, context } = setting;
  const request = widthRequest(packet, wave, setting);
  let choice = yield* chooseWidth(request);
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
    const next = yield* chooseWidth({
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

/** A leg as the estimate takes it. In another medium it gives the error of all the time that is left. */
export function suspectOf(packet: Packet, plan: LatticePlan, wave: Wave, setting: Setting): Suspect {
  const retry = (branch: Branch): Asymptotics => {
    // The packet's tails in wavenumber come from the roughness under it, and would go with that.
    const moved = { ...packet, branch, missing: 0 };
    const choice = atOnce(
      chooseWidth(
        widthRequest(
          moved,
          { ...wave, errorSoFar: 0, runError: 0, lastDuration: undefined },
          setting,
          PROBES.tailWhenSmoothed,
        ),
      ),
    );
    const error = choice.probes.forecasts(choice.width).find(({ time }) => time >= choice.duration)!.errors[
      choice.order - 1
    ];
    const asymptotic = asymptoticsOf(moved, { ...choice, error }, setting);
    const leg = { start: plan.start, end: plan.start + choice.duration, asymptotic };
    return { ...asymptotic, error: projectedError(leg, { ...wave, errorSoFar: 0 }, setting.problem) };
  };
  return { branch: packet.branch, asymptotic: plan.asymptotic, retry };
}

/** On the paper's meshes only the time step is chosen. */
export function planPaperLeg(launch: Launch, { problem, options, context }: Setting): LegPlan {
  const { tolerance, integrator } = context;
  const husimi = new HusimiSample(
    concatenate([...launch.gaussians({ index: 0, count: 1 })]),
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
