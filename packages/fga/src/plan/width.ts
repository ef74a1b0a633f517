import type { Branch, Integrator } from '@frozenwave/core';
import type { Profile } from '../packets/packet.js';
import type { Pilots } from './cloud.js';
import { Scouts } from './scouts.js';
import { typicalSpeed } from './time-step.js';

export interface WidthChoice {
  readonly width: number;
  /** How long the leg lasts. */
  readonly duration: number;
  /** The estimate of FGA's asymptotic error over the leg. */
  readonly error: number;
  readonly scouts: Scouts;
}

export interface WidthRequest {
  readonly branch: Branch;
  readonly integrator: Integrator;
  readonly profile: Profile;
  readonly pilots: Pilots;
  /** Where the search starts. */
  readonly guess: number;
  readonly forcedWidth?: number;
  /** The time that is left, and the shortest and longest that this leg may be. */
  readonly remaining: number;
  readonly shortest: number;
  readonly longest: number;
  readonly tolerance: number;
}

/** Twice the work is worth it for an error that is 2^(1 / 3) times smaller. */
const WORTH_OF_ACCURACY = 3;
/** Summing and decomposing again must pay this many times over. */
const PRICE_OF_LEGS = 4;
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

/** The error from Gaussians that straddle k = 0: about erfc(k s) / 2 of each mode sets off the wrong way. */
function leak({ radial }: Profile, width: number): number {
  return Math.sqrt(
    radial.mean((k) =>
      k * width > 5 ? 0 : (0.5 * Math.exp(-2 * (k * width) ** 2)) / (1 + Math.PI * (k * width) ** 2),
    ),
  );
}

/** Times at which a leg may end, and at least three before the last, to watch the error on the way. */
function lookoutTimes({ shortest, longest }: WidthRequest): number[] {
  const times = [longest];
  while (times.length < 3 || times[0] / Math.SQRT2 >= shortest) times.unshift(times[0] / Math.SQRT2);
  return times;
}

function bestNear(guess: number, request: WidthRequest): WidthChoice {
  const { branch, integrator, profile, pilots, forcedWidth, remaining, shortest, tolerance } = request;
  const scouts = new Scouts(branch, integrator, pilots, guess, lookoutTimes(request));
  const speed = typicalSpeed(branch, pilots);
  const deviations = profile.space.map((along, axis) => [along.deviation(), profile.spectrum[axis].deviation()]);

  const weigh = (width: number): WidthChoice & { score: number } => {
    const straddling = branch.homogeneous ? leak(profile, width) : 0;
    const choices = scouts.outlooks(width).flatMap((outlook, index) => {
      const duration = scouts.times[index];
      if (duration < shortest) return [];
      const legs = remaining > 0 ? remaining / duration : 1;
      const error = Math.hypot(outlook.error, straddling * Math.min(1, (speed * duration) / width));
      const work = volume(deviations, width) * outlook.density * (legs > 1 ? PRICE_OF_LEGS * legs : 1);
      const score = WORTH_OF_ACCURACY * Math.log(Math.hypot(error * legs, tolerance / 2)) + Math.log(work);
      if (globalThis.process?.env.FW_DEBUG)
        console.error(
          width.toPrecision(3),
          duration.toPrecision(3),
          error.toExponential(2),
          outlook.density.toPrecision(3),
          score.toFixed(2),
        );
      return [{ width, duration, error, scouts, score }];
    });
    return choices.reduce((best, choice) => (choice.score < best.score ? choice : best));
  };

  let best = weigh(guess);
  if (forcedWidth) return best;
  // Downhill by octaves, then by finer steps.
  for (const ratio of [2, 1 / 2, 2 ** (1 / WIDTHS_AN_OCTAVE), 2 ** (-1 / WIDTHS_AN_OCTAVE)]) {
    for (let moves = 0; moves < 5; moves++) {
      const next = weigh(best.width * ratio);
      if (!(next.score < best.score - 1e-6)) break;
      best = next;
    }
  }
  return best;
}

/** The width and the length of the leg that trade the asymptotic error best against the work. */
export function chooseWidth(request: WidthRequest): WidthChoice {
  const first = bestNear(request.forcedWidth ?? request.guess, request);
  // Neighbours placed for a much wider Gaussian step over the features that a narrow one feels.
  return !request.forcedWidth && first.width < request.guess / 6 ? bestNear(first.width, request) : first;
}
