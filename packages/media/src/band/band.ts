import { type Box, brief, type BuildContext, InputError, nextPowerOfTwo } from '@frozenwave/core';
import { type Fields, lineSpan, lineSpectrum } from './lines.js';
import { centralInterval, type Distribution, type Interval, fractionOutside } from './spectrum.js';
import type { Scan } from './scan.js';

/** The wavenumbers along one axis, and the fraction of the energy beyond them if that is more than was asked for. */
export interface AxisBand {
  readonly interval: Interval;
  readonly missed: number;
  /** Whether even the finest samples did not resolve the bulk of the data. */
  readonly unresolved?: boolean;
}

/** The most samples on a line, by dimension. */
const LONGEST_LINE = [2 ** 21, 2 ** 18, 2 ** 18];
/** For data with no finite band: the margin around their bulk, in widths of their spectrum's main lobe, by dimension. */
const MARGIN = [64, 6, 3];
/** The bulk is all but this fraction of the energy. */
const BULK = 1e-2;
/** A fraction of the energy that is worth more samples, if they can win it. */
const WORTH_WIDENING = 1e-7;
/** Rounding hides anything finer. */
const FINEST_TOLERANCE = 1e-10;
/** A smaller loss than this is not worth a warning. */
const NEGLIGIBLE_LOSS = 1e-6;

/** The fraction of the energy that each axis of each of two fields may leave out. */
export const axisBudget = (tolerance: number, dimension: number): number => tolerance ** 2 / (2 * dimension);

/** Data below this fraction of their peak cannot matter at this tolerance. */
export const negligible = (tolerance: number): number => tolerance / 100;

/** The factor by which a tail falls in an octave, if it has fallen as a power for three: the mark of a jump or a kink. */
function algebraicFall(tails: readonly number[]): number | undefined {
  if (tails.length < 4 || tails.at(-1)! > BULK) return undefined;
  // Single octaves are uneven, as the samples fall now nearer the fault and now farther from it.
  const [overThree, overTwo] = [3, 2].map((octaves) => (tails.at(-1 - octaves)! / tails.at(-1)!) ** (1 / octaves));
  return Math.min(overThree, overTwo) > 1.4 && Math.max(overThree, overTwo) < 40 ? Math.max(2, overThree) : undefined;
}

/** The bulk with a margin, widened until only the slow tail is left out; undefined if the samples do not reach so far. */
function cappedInterval(spectrum: Distribution, fall: number, dimension: number): Interval | undefined {
  const [low, high] = centralInterval(spectrum, BULK);
  const room = -spectrum.first / 2 - Math.max(-low, high);
  const widened = (margin: number): Interval => [low - margin, high + margin];
  let least =
    (MARGIN[dimension - 1] * spectrum.step) /
    spectrum.fractions.reduce((sum, fraction) => sum + fraction * fraction, 0);
  // The tail of a kink falls fast enough to repay a wider margin.
  if (fall > 4 && fractionOutside(spectrum, widened(least)) > WORTH_WIDENING) least *= 4;
  if (least > room) return undefined;
  let margin = least * 2 ** Math.floor(Math.log2(room / least));
  while (
    margin > least &&
    fractionOutside(spectrum, widened(margin / 2)) < 2 * fall * fractionOutside(spectrum, widened(margin))
  )
    margin /= 2;
  return widened(margin);
}

/** Samples lines more and more finely, from a spacing that resolves the wavenumber `expected`, until the spectrum is clear. */
export function axisBand(fields: Fields, scan: Scan, axis: number, tolerance: number, expected = 0): AxisBand {
  const dimension = scan.box.min.length;
  const budget = axisBudget(tolerance, dimension);
  const longest = LONGEST_LINE[dimension - 1];
  const highest = Math.max(expected, ...scan.pulses.map(({ radii }) => 3 / radii[axis]));
  const shortest = Math.max(dimension === 1 ? 256 : 32, (lineSpan(scan, axis) * highest) / Math.PI);
  const tails: number[] = [];
  for (let length = Math.min(longest, nextPowerOfTwo(shortest)); ; length *= 2) {
    const spectrum = lineSpectrum(fields, scan, axis, length);
    const nyquist = -spectrum.first;
    const interval = centralInterval(spectrum, budget / 2);
    const fits = Math.max(-interval[0], interval[1]) < 0.8 * nyquist;
    if (fits && spectrum.aliased() < budget) return { interval, missed: 0 };

    tails.push(fractionOutside(spectrum, [-nyquist / 2, nyquist / 2]));
    const fall = algebraicFall(tails);
    const cap = fall !== undefined && cappedInterval(spectrum, fall, dimension);
    if ((cap && spectrum.aliased() < 20 * tails.at(-1)!) || length === longest) {
      const [low, high] = cap || interval;
      const kept: Interval = [Math.max(low, interval[0]), Math.min(high, interval[1])];
      return {
        unresolved: !cap && spectrum.aliased() > 10 * BULK,
        interval: kept,
        missed: Math.min(1, fractionOutside(spectrum, kept) + (cap ? tails.at(-1)! / 4 : spectrum.aliased())),
      };
    }
  }
}

/** The box of the axes' bands, with a warning if it leaves out more than the tolerance. `remedy` names the likely cause. */
export function bandBox(
  axes: readonly AxisBand[],
  tolerance: number,
  { key, warn }: Pick<BuildContext, 'key' | 'warn'>,
  remedy: string,
): Box {
  if (axes.some(({ unresolved }) => unresolved))
    throw new InputError(
      key,
      'the data have a pole, or vary too fast to be sampled. Correct them, or give a fast oscillation as the `phase` of `wkb` data.',
    );
  const band = { min: axes.map(({ interval }) => interval[0]), max: axes.map(({ interval }) => interval[1]) };
  const loss = Math.sqrt(
    Math.min(
      1,
      axes.reduce((sum, { missed }) => sum + missed, 0),
    ),
  );
  if (loss > Math.max(tolerance, NEGLIGIBLE_LOSS)) {
    const kept = axes.map(({ interval }) => interval.map(brief).join(' to ')).join(', ');
    warn(
      'rough-data',
      `${key}: about ${brief(loss)} of the data (relative L2) lies beyond the wavenumbers that are kept (${kept}), ` +
        `so expect an error of that size. ${remedy}`,
    );
  }
  return band;
}

/** `InitialData.band`, which works out each tolerance once. */
export function rememberBands(find: (tolerance: number) => Box): (tolerance: number) => Box {
  const known = new Map<number, Box>();
  return (tolerance) => {
    if (!known.has(tolerance)) known.set(tolerance, find(Math.min(0.5, Math.max(tolerance, FINEST_TOLERANCE))));
    return known.get(tolerance)!;
  };
}
