import type { Branch, Integrator, Problem } from '@frozenwave/core';
import { deviationsTo, HOPELESS } from '../budget.js';
import type { Profile } from '../packets/packet.js';
import type { Pilots } from './cloud.js';
import { secondsInLegs } from './cost.js';
import { Scouts } from './scouts.js';
import { SINGULAR_RADIUS } from './stretch.js';
import { typicalSpeed } from './time-step.js';

export interface WidthChoice {
  readonly width: number;
  /** How long the leg lasts. */
  readonly duration: number;
  /** The estimate of FGA's asymptotic error over the leg. */
  readonly error: number;
  /** How many times more Gaussians the stretch is expected to ask for. */
  readonly density: number;
  readonly gaussians: number;
  readonly scouts: Scouts;
}

export interface WidthRequest {
  readonly problem: Problem;
  readonly branch: Branch;
  readonly integrator: Integrator;
  readonly profile: Profile;
  readonly pilots: Pilots;
  /** Pilots from the tails of the Gaussians of one width, and the number of those Gaussians at lattice steps of 1. */
  readonly outriders: Pilots;
  readonly outridersWidth: number;
  readonly gaussians: number;
  /** Where the search starts. */
  readonly guess: number;
  readonly forcedWidth?: number;
  /** The time that is left, and the shortest and longest that this leg may be. */
  readonly remaining: number;
  readonly shortest: number;
  readonly longest: number;
  readonly tolerance: number;
  /** The wave's norm, relative to the whole solution. */
  readonly share: number;
}

/** Twice the work is worth it for an error that is sqrt(2) times smaller. */
const WORTH_OF_ACCURACY = 2;
/** Legs multiply the work, so they are not taken to push the asymptotic error much below this. */
const TOLERABLE_ERROR = 0.015;
/** The forecasts are rough, and one leg shares out best, so more legs must promise this many times better. */
const LEAST_GAIN_OF_LEGS = 1.7;
/** No lattice follows a stretch beyond this, so more of it costs no more. */
const MOST_DENSITY = 1e3;
const WIDTHS_AN_OCTAVE = 3;

/** The width that covers the data with the fewest Gaussians, kept clear of k = 0 where that is singular. */
export function naturalWidth({ space, spectrum, radial }: Profile, homogeneous: boolean): number {
  const ratios = space.map((along, axis) => along.deviation() / spectrum[axis].deviation());
  const matched = ratios.reduce((total, ratio) => total * ratio) ** (0.5 / ratios.length);
  if (!homogeneous) return matched;
  const lowest = Math.max(radial.range(0.1)[0], Math.sqrt(radial.mean((k) => k * k)) / 3);
  return Math.max(matched, 4 / lowest);
}

/** The phase-space volume that the Gaussians of this width fill, up to a constant factor. */
function volume(deviations: readonly (readonly number[])[], width: number): number {
  return deviations.reduce(
    (total, [x, k]) => total * Math.sqrt((1 + 2 * (x / width) ** 2) * (1 + 2 * (k * width) ** 2)),
    1,
  );
}

/**
 * The error from Gaussians that straddle k = 0. About erfc(k s) / 2 of each mode sets off the wrong way, and the jump
 * spoils the lattice's quadrature by a few hundredths of the weight there, exp(-(k s)^2 / 2).
 */
function leak({ radial }: Profile, width: number): number {
  const squared = (x: number): number => (0.5 * Math.exp(-2 * x)) / (1 + Math.PI * x) + 1e-3 * Math.exp(-x);
  return Math.sqrt(radial.mean((k) => (k * width > 7 ? 0 : squared((k * width) ** 2))));
}

/** Rays fan out as 1 / |k|, so the weak Gaussians that a narrow width brings near k = 0 call for a finer lattice. */
function tailCrowding({ radial, space }: Profile, width: number, tolerance: number): number {
  const typical = radial.range(0.1)[0] * width;
  return Math.max(1, typical / Math.max(SINGULAR_RADIUS, typical - deviationsTo(tolerance))) ** (space.length - 1);
}

/** Times at which a leg may end, and at least three before the last, for short first steps. */
function lookoutTimes({ shortest, longest }: WidthRequest): number[] {
  const times = [longest];
  while (longest > 0 && (times.length < 3 || times[0] / Math.SQRT2 >= shortest)) times.unshift(times[0] / Math.SQRT2);
  return times;
}

/** One way to fly a leg. `error` and `work` are for all the time that is left, flown in legs like it. */
interface Candidate {
  readonly choice: WidthChoice;
  readonly error: number;
  readonly work: number;
}

/** Errors well below `floor` are not worth any work. */
function score({ error, work }: Candidate, floor: number): number {
  return WORTH_OF_ACCURACY * Math.log(Math.hypot(error, floor)) + Math.log(work);
}

/** Gives, for a width, one candidate for each time at which the leg may end. */
function candidatesFrom(scouts: Scouts, request: WidthRequest): (width: number) => Candidate[] {
  const { problem, branch, profile, pilots, outridersWidth, remaining, shortest, tolerance } = request;
  const speed = typicalSpeed(branch, pilots);
  const deviations = profile.space.map((along, axis) => [along.deviation(), profile.spectrum[axis].deviation()]);
  const perVolume = request.gaussians / volume(deviations, request.outridersWidth);
  return (width) => {
    const straddling = branch.homogeneous ? leak(profile, width) : 0;
    const crowding = branch.homogeneous
      ? Math.max(1, tailCrowding(profile, width, tolerance) / tailCrowding(profile, outridersWidth, tolerance))
      : 1;
    return scouts.outlooks(width).flatMap((outlook, index) => {
      const duration = scouts.times[index];
      if (duration < shortest) return [];
      const legs = remaining > 0 ? remaining / duration : 1;
      const error = Math.hypot(outlook.error, straddling * Math.min(1, (speed * duration) / width));
      const gaussians = perVolume * volume(deviations, width) * crowding * Math.min(MOST_DENSITY, outlook.density);
      const work = secondsInLegs(problem, gaussians, legs) * (legs > 1 ? LEAST_GAIN_OF_LEGS : 1);
      // Measured: the errors of legs add up a little faster than as squares.
      return [
        {
          choice: { width, duration, error, density: outlook.density * crowding, gaussians, scouts },
          error: error * legs ** 0.7,
          work,
        },
      ];
    });
  };
}

function bestNear(guess: number, request: WidthRequest): WidthChoice {
  const { problem, branch, integrator, pilots, outriders, forcedWidth, tolerance, share } = request;
  const scouts = new Scouts(
    { branch, integrator, width: guess, timeOrder: problem.equation.timeOrder, tolerance },
    pilots,
    outriders,
    lookoutTimes(request),
  );
  const candidatesOf = candidatesFrom(scouts, request);
  // Widths are whole numbers of steps from the guess, so that the searches for different ends share their work.
  const known = new Map<number, Candidate[]>();
  const at = (steps: number, end: number): Candidate => {
    if (!known.has(steps)) known.set(steps, candidatesOf(guess * 2 ** (steps / WIDTHS_AN_OCTAVE)));
    return known.get(steps)![end];
  };

  let steps = 0;
  let best: Candidate | undefined;
  const tolerable = Math.max(TOLERABLE_ERROR / share, tolerance);
  known.set(0, candidatesOf(guess));
  for (let end = known.get(0)!.length - 1; end >= 0; end--) {
    const cost = (place: number): number => score(at(place, end), tolerance / 2);
    for (const move of forcedWidth ? [] : best ? [1, -1] : [-WIDTHS_AN_OCTAVE, WIDTHS_AN_OCTAVE, 1, -1])
      for (let moves = 0; moves < 6 && cost(steps + move) < cost(steps) - 1e-6; moves++) steps += move;
    const next = at(steps, end);
    if (!best || score(next, tolerable) < score(best, tolerable)) best = next;
    // No shorter leg can gain enough accuracy, or lose enough stretch, to make up for its price.
    if (next.error < tolerable && next.choice.density < 2.5) break;
  }
  // Where nothing works, the estimates are noise, and legs only add work.
  return (best!.error < 2 * HOPELESS ? best! : known.get(0)!.at(-1)!).choice;
}

/** The width and the length of the leg that trade the asymptotic error best against the work. */
export function chooseWidth(request: WidthRequest): WidthChoice {
  const first = bestNear(request.forcedWidth ?? request.guess, request);
  // Neighbours placed for a much wider Gaussian step over the features that a narrow one feels.
  return !request.forcedWidth && first.width < request.guess / 4 ? bestNear(first.width, request) : first;
}
