// The width and the length of a leg that trade the asymptotic error best against the work.
import type { Integrator, Problem } from '@frozenwave/core';
import { SINGULAR_RADIUS } from '../estimate/aliasing.js';
import { errorOfKinks } from '../estimate/medium-scan.js';
import { errorsOfMode } from '../estimate/modes.js';
import { PlaneErrors } from '../estimate/planes.js';
import { Probes } from '../estimate/probes.js';
import { deviationsTo } from '../launch/gabor.js';
import type { Packet, Profile } from '../launch/packet.js';
import { secondsOfLegs } from './cost.js';
import type { Pilots } from './husimi.js';
import type { Planning } from './planning.js';
import { resolvingStep, typicalSpeed } from './resolving-step.js';
import { BUDGET, HOPELESS, LATTICE, LEGS, PLANES, PROBES, SECOND_ORDER, WIDTH } from './tuning.js';

export interface WidthChoice {
  readonly width: number;
  readonly duration: number;
  readonly order: number;
  /** The estimates of FGA's asymptotic error over the leg: at that order, and what the correction removes. */
  readonly error: number;
  readonly correctable: number;
  /** The probes' part of `error`, as it grows up to the end of the leg. */
  readonly history: readonly { readonly time: number; readonly error: number }[];
  /** What reflection adds to `error`. */
  readonly planes: number;
  /** The Gaussians that the stretch is expected to ask for: in a unit cell, and in all. */
  readonly density: number;
  readonly gaussians: number;
  readonly probes: Probes;
}

export interface WidthRequest {
  readonly problem: Problem;
  readonly packet: Packet;
  readonly integrator: Integrator;
  readonly probes: Pilots;
  /** Where the search starts; pilots among the Gaussians of that width; and the number of those at lattice steps of 1. */
  readonly guess: number;
  readonly pilots: Pilots;
  readonly volume: number;
  readonly forcedWidth?: number;
  readonly forcedOrder?: number;
  readonly errorSoFar: number;
  /** The bounds on the leg's duration. */
  readonly shortest: number;
  readonly longest: number;
  readonly tolerance: number;
  readonly relativeNorm: number;
}

/** One way to take a leg. `error` and `work` are for all the time that is left, in legs like it. */
interface Candidate {
  readonly choice: WidthChoice;
  readonly error: number;
  readonly firstOrderError: number;
  readonly work: number;
}

/** The width that covers the data with the fewest Gaussians, kept clear of k = 0 where that is singular. */
export function naturalWidth({ space, spectrum, radial }: Profile, homogeneous: boolean): number {
  const ratios = space.map((along, axis) => along.deviation() / spectrum[axis].deviation());
  const matched = ratios.reduce((total, ratio) => total * ratio) ** (0.5 / ratios.length);
  // Data that reach down to k = 0 cannot be kept clear of it, so the width stops at three times that for their mean.
  const lowest = Math.max(radial.range(WIDTH.lowTail)[0], Math.sqrt(radial.mean((k) => k * k)) / 3);
  return homogeneous ? Math.max(matched, WIDTH.clearance / lowest) : matched;
}

/**
 * The error from Gaussians that straddle k = 0. About erfc(k s) / 2 of each mode sets off the wrong way, and the jump
 * spoils the lattice's quadrature in proportion to the weight there, exp(-(k s)^2 / 2).
 */
function straddlingError({ radial }: Profile, width: number): number {
  const squared = (x: number): number => (0.5 * Math.exp(-2 * x)) / (1 + Math.PI * x) + WIDTH.jumpAtZero * Math.exp(-x);
  return Math.sqrt(radial.mean((k) => squared((k * width) ** 2)));
}

/** Gives, for a width, one candidate for each time at which the leg may end. */
function candidatesFrom(probes: Probes, shortest: number, request: WidthRequest): (width: number) => Candidate[] {
  const { problem, packet, guess, tolerance } = request;
  const { branch, profile } = packet;
  const speed = typicalSpeed(branch, request.probes);
  const deviations = profile.space.map((along, axis) => [along.deviation(), profile.spectrum[axis].deviation()]);
  // The volume of phase space that the Gaussians fill, up to a constant factor.
  const volume = (width: number): number =>
    deviations.reduce((total, [x, k]) => total * Math.sqrt((1 + 2 * (x / width) ** 2) * (1 + 2 * (k * width) ** 2)), 1);
  // Rays fan out as 1 / |k|, so the weak Gaussians that a narrow width brings near k = 0 call for a finer lattice.
  const [low] = profile.radial.range(WIDTH.lowTail);
  const fanning = (width: number): number =>
    Math.max(1, (low * width) / Math.max(SINGULAR_RADIUS, low * width - deviationsTo(tolerance))) **
    (problem.dimension - 1);
  const paths = probes.paths(Infinity);
  const kinks = errorOfKinks(branch, paths);
  const planeErrors = PlaneErrors.of(branch, () => paths);
  const ofMode = branch.system ? errorsOfMode(branch, paths, guess) : [];
  return (width) => {
    const atPlanes = planeErrors?.ofLeg(problem, packet.time, probes.times, probes.centres.weights, width);
    const straddling = branch.homogeneous ? straddlingError(profile, width) : 0;
    const finer = branch.homogeneous ? Math.max(1, fanning(width) / fanning(guess)) : 1;
    const cells = (request.volume * volume(width) * finer) / volume(guess);
    return probes.forecasts(width).flatMap(({ time: duration, ...forecast }, end, all) => {
      if (duration < shortest) return [];
      const legs = (problem.duration - packet.time) / duration || 1;
      const [[correctable], planes] = [forecast.errors, atPlanes?.[end] ?? { own: 0, inAll: 0 }];
      const needed = request.errorSoFar + correctable * legs > BUDGET.asymptotic * tolerance;
      const order =
        request.forcedOrder ?? (needed && correctable * legs >= PLANES.worthCorrecting * planes.inAll ? 2 : 1);
      const turning = Math.hypot(
        ...ofMode.map((error, ray) => Math.sqrt(probes.centres.weights[ray]) * error(duration, width)),
      );
      const errors = forecast.errors.map((own) =>
        Math.hypot(own, straddling * Math.min(1, (speed * duration) / width), turning),
      );
      const error = errors[order - 1];
      const gaussians = cells * Math.min(LATTICE.densest, forecast.density);
      const choice = {
        width,
        duration,
        order,
        error,
        correctable,
        history: all.slice(0, end + 1).map(({ time, errors: both }) => ({ time, error: both[order - 1] })),
        planes: planes.own,
        density: forecast.density * finer,
        gaussians,
        probes,
      };
      const work =
        secondsOfLegs(problem, gaussians, legs) *
        (legs > 1 ? LEGS.leastGain : 1) *
        (order === 2 ? SECOND_ORDER.work : 1);
      const [firstOrderError, whole] = [errors[0], error].map((each) =>
        Math.hypot(each * legs, planes.inAll, kinks(width)),
      );
      return [{ choice, error: whole, firstOrderError, work }];
    });
  };
}

/** Lower is better. Errors well below `floor` are not worth any work. */
function score(error: number, work: number, floor: number): number {
  return WIDTH.worthOfAccuracy * Math.log(Math.hypot(error, floor)) + Math.log(work);
}

function* bestNear(centre: number, request: WidthRequest): Planning<WidthChoice> {
  const { problem, packet, integrator, forcedWidth, tolerance } = request;
  const setting = {
    branch: packet.branch,
    integrator,
    width: centre,
    timeOrder: problem.equation.timeOrder,
    tolerance,
  };
  const { step, duration: longest } = resolvingStep(
    setting,
    request.probes,
    request.longest,
    PROBES.mostSteps[problem.dimension - 1],
  );
  const shortest = Math.min(longest, request.shortest);
  // A leg may end at every half octave of time. There are at least three of them, so that the first steps are short.
  const ends = [longest];
  while (longest > 0 && (ends.length < 3 || ends[0] / Math.SQRT2 >= shortest)) ends.unshift(ends[0] / Math.SQRT2);
  yield;
  const probes = new Probes({ ...setting, step }, request.probes, request.pilots, ends);
  yield;
  const candidatesOf = candidatesFrom(probes, shortest, request);
  // Widths are whole numbers of trials from the centre, so that the searches for different ends repeat no work.
  const known = new Map([[0, candidatesOf(centre)]]);
  const at = (trial: number, end: number): Candidate => {
    if (!known.has(trial)) known.set(trial, candidatesOf(centre * 2 ** (trial / WIDTH.trialsAnOctave)));
    return known.get(trial)![end];
  };

  let trial = 0;
  let best: Candidate | undefined;
  const tolerable = Math.max(LEGS.tolerableError / request.relativeNorm, tolerance);
  for (let end = known.get(0)!.length - 1; end >= 0; end--) {
    // Both orders err least at about the same width. Far from it only the first order's estimate can be trusted.
    const cost = (place: number): number => score(at(place, end).firstOrderError, at(place, end).work, tolerance / 2);
    for (const stride of forcedWidth ? [] : best ? [1, -1] : [-WIDTH.trialsAnOctave, WIDTH.trialsAnOctave, 1, -1])
      for (let taken = 0; taken < WIDTH.mostStrides; taken++, trial += stride) {
        yield;
        if (!(cost(trial + stride) < cost(trial) - 1e-6)) break;
      }
    const next = at(trial, end);
    if (!best || score(next.error, next.work, tolerable) < score(best.error, best.work, tolerable)) best = next;
    if (next.error < tolerable && next.choice.density < LEGS.worthCutting) break;
  }
  // Where nothing works, the estimates are noise, and legs only add work.
  return (best!.error < 2 * HOPELESS.error ? best! : known.get(0)!.at(-1)!).choice;
}

export function* chooseWidth(request: WidthRequest): Planning<WidthChoice> {
  const { forcedWidth, guess } = request;
  const first = yield* bestNear(forcedWidth ?? guess, request);
  return !forcedWidth && first.width < guess / WIDTH.probeRange ? yield* bestNear(first.width, request) : first;
}
