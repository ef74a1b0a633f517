// When and where the user looks: the snapshot times and the receivers.
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { BuildContext } from '../plugins/plugin.js';
import { between, buildPositions, checkLimit, type Point } from './positions.js';
import type { CheckedInput, CheckedReceivers } from './schema.js';

/** Receivers as a problem gives them. With `relative`, the points are offsets from a shot's position. */
export interface Spread {
  readonly points: readonly Point[];
  readonly step: number;
  readonly samples: number;
  readonly relative?: boolean;
}

export function buildTimes(given: CheckedInput['times']): number[] {
  checkLimit(Array.isArray(given) ? given.length : given.count, LIMITS.snapshots, 'times', 'snapshots');
  const times = Array.isArray(given)
    ? given
    : Array.from({ length: given.count }, (_, index) => between(given.from, given.to, index, given.count));
  const early = times.findIndex((time, index) => index > 0 && time < times[index - 1]);
  if (early >= 0)
    throw new InputError(
      `times[${early}]`,
      `is ${times[early]}, after ${times[early - 1]}. List the times in rising order.`,
    );
  return times;
}

/** The slack keeps the last sample when until / step falls just short of a whole number by rounding. */
export const sampleCount = (step: number, until: number): number => Math.floor((until / step) * (1 + 1e-12)) + 1;

export async function buildSpread(given: CheckedReceivers, context: BuildContext): Promise<Spread> {
  const { step, until, relative } = given;
  if (step === undefined || until === undefined)
    throw new InputError(`${context.key}.${step === undefined ? 'step' : 'until'}`, 'is missing. Add it.');
  const samples = sampleCount(step, until);
  const points = await buildPositions(given, 'receivers', context);
  checkLimit(samples * points.length, LIMITS.traceSamples, context.key, 'samples in all');
  return { points, step, samples, ...(relative && { relative }) };
}

/** Where the receivers lie for a shot at `at`. */
export function placeSpread({ points, relative }: Spread, at: Point): readonly Point[] {
  return relative ? points.map((offset) => offset.map((x, axis) => x + at[axis])) : points;
}
